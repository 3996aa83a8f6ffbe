#pragma once

#include "firmware_core/hardware.hpp"

namespace steertwin::firmware {

/// What tells OSCC's versions apart on the wire.
struct OsccProtocol {
  std::uint32_t enable_id = 0x54;
  std::uint32_t disable_id = 0x55;
  std::uint32_t command_id = 0x64;
  std::uint32_t report_id = 0x65;
  std::uint32_t fault_id = 0x99;
  /// A command holds a torque, rather than the two DAC codes.
  bool commands_torque = false;
};

struct OsccRequest {
  enum class Kind : std::uint8_t { none, enable, disable, command, fault };

  Kind kind = Kind::none;
  /// Of a command, before the clamps.
  ChannelCodes codes{};
};

struct OsccStatus {
  bool enabled = false;
  bool overridden = false;
  bool sensor_fault = false;
};

/// Whatever is to be ignored is of kind `none`.
[[nodiscard]] OsccRequest decode(const OsccProtocol& protocol, const CanFrame& frame);
[[nodiscard]] CanFrame encode_report(const OsccProtocol& protocol, OsccStatus status);
[[nodiscard]] CanFrame encode_fault(const OsccProtocol& protocol, OsccStatus status);

}  // namespace steertwin::firmware
