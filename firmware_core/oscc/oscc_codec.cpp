#include "firmware_core/oscc/oscc_codec.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

#include "firmware_core/kit/bits.hpp"

namespace steertwin::firmware {
namespace {

using Kind = OsccRequest::Kind;

constexpr std::int32_t kMagic = 0xCC05;
constexpr std::uint8_t kMagicBytes = 2;
constexpr std::uint8_t kCommandBytes = 6;
constexpr std::int32_t kSteeringOrigin = 1;

std::uint16_t code_of(float volts) {
  constexpr float kCodesPerVolt = 819.2F;
  return static_cast<std::uint16_t>(volts * kCodesPerVolt);
}

/// By OSCC's calibration of the Kia's sensor. Clockwise is positive.
ChannelCodes codes_for(float command) {
  const float torque = std::clamp(12.7F * command, -12.8F, 12.7F);
  return {code_of(2.42F - 0.145F * torque), code_of(2.39F + 0.135F * torque)};
}

OsccRequest decode_command(const OsccProtocol& protocol, std::uint64_t payload) {
  if (!protocol.commands_torque) {
    const auto high = static_cast<std::uint16_t>(get_unsigned(payload, 32, 16));
    const auto low = static_cast<std::uint16_t>(get_unsigned(payload, 16, 16));
    return {.kind = Kind::command, .codes = {high, low}};
  }
  const auto command = std::bit_cast<float>(static_cast<std::uint32_t>(payload >> 16U));
  if (std::isnan(command)) {
    return {};
  }
  return {.kind = Kind::command, .codes = codes_for(command)};
}

std::uint64_t put_trouble_codes(OsccStatus status, unsigned start) {
  return put_flag(status.sensor_fault, start) | put_flag(status.overridden, start + 1);
}

}  // namespace

OsccRequest decode(const OsccProtocol& protocol, const CanFrame& frame) {
  if (frame.dlc < kMagicBytes || get_unsigned(frame.payload, 0, 16) != kMagic) {
    return {};
  }
  if (is_message(frame, protocol.command_id) && frame.dlc >= kCommandBytes) {
    return decode_command(protocol, frame.payload);
  }
  if (is_message(frame, protocol.enable_id)) {
    return {.kind = Kind::enable};
  }
  if (is_message(frame, protocol.disable_id)) {
    return {.kind = Kind::disable};
  }
  return {.kind = is_message(frame, protocol.fault_id) ? Kind::fault : Kind::none};
}

CanFrame encode_report(const OsccProtocol& protocol, OsccStatus status) {
  const std::uint64_t payload = put_bits(kMagic, 0, 16) | put_flag(status.enabled, 16) |
                                put_flag(status.overridden, 24) | put_trouble_codes(status, 32);
  return {.id = protocol.report_id, .dlc = 8, .payload = payload};
}

CanFrame encode_fault(const OsccProtocol& protocol, OsccStatus status) {
  const std::uint64_t payload =
      put_bits(kMagic, 0, 16) | put_bits(kSteeringOrigin, 16, 32) | put_trouble_codes(status, 48);
  return {.id = protocol.fault_id, .dlc = 8, .payload = payload};
}

}  // namespace steertwin::firmware
