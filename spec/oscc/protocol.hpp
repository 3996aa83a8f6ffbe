#pragma once

#include <algorithm>
#include <array>
#include <cstdint>

#include "bus/frame.hpp"
#include "bus/platform.hpp"

// OSCC's frames as the judges read them.
namespace steertwin::spec::oscc {

/// oscc_v1_2 has none.
inline constexpr bus::Time kCommandTimeout = std::chrono::milliseconds{250};

inline constexpr std::uint8_t kSensorDtc = 1;
inline constexpr std::uint8_t kOverrideDtc = 2;

enum class Kind : std::uint8_t { enable, disable, command, report, fault, other };

constexpr bool has_magic(const bus::Frame& frame) {
  return !frame.extended && frame.size() >= 2 && frame.byte(0) == 0x05 && frame.byte(1) == 0xCC;
}

/// Whether the module has to take notice of a frame that it receives.
constexpr bool is_well_formed(const bus::Frame& frame, Kind kind) {
  return has_magic(frame) && (kind != Kind::command || frame.size() >= 6);
}

/// The ids of one version.
class Protocol {
 public:
  explicit Protocol(bus::Platform platform)
      : ids_{bus::message_of(platform, "SteeringEnable").id,
             bus::message_of(platform, "SteeringDisable").id,
             bus::message_of(platform, "SteeringCommand").id,
             bus::message_of(platform, "SteeringReport").id,
             bus::message_of(platform, "FaultReport").id} {}

  [[nodiscard]] Kind kind_of(std::uint32_t id) const {
    return static_cast<Kind>(std::ranges::find(ids_, id) - ids_.begin());
  }
  [[nodiscard]] std::uint32_t id_of(Kind kind) const {
    return ids_.at(static_cast<std::size_t>(kind));
  }

 private:
  /// By kind.
  std::array<std::uint32_t, static_cast<std::size_t>(Kind::other)> ids_;
};

struct Report {
  bool enabled = false;
  bool overridden = false;
  std::uint8_t dtcs = 0;

  static constexpr Report of(const bus::Frame& frame) {
    return {.enabled = frame.byte(2) != 0, .overridden = frame.byte(3) != 0, .dtcs = frame.byte(4)};
  }
  [[nodiscard]] constexpr bool flagged() const { return overridden || dtcs != 0; }
};

struct FaultReport {
  /// It is as the steering module would send it. That does not prove who did.
  bool of_steering = false;
  std::uint8_t dtcs = 0;

  static constexpr FaultReport of(const bus::Frame& frame) {
    const auto origin = static_cast<std::uint32_t>(frame.payload >> 16U);
    return {.of_steering = has_magic(frame) && frame.size() == bus::kMaxDataBytes && origin == 1,
            .dtcs = frame.byte(6)};
  }
};

}  // namespace steertwin::spec::oscc
