#pragma once

#include "firmware_core/kit/status.hpp"

namespace steertwin::firmware {

/// The values of CMD_TYPE that a module here can take.
enum class PedalCommandType : std::uint8_t { none = 0, duty = 1, percent = 2, decel = 6 };

/// PCMD, PI, PC and PO count 65535 for the whole of a duty or a fraction.
inline constexpr float kPedalFullScale = 65'535.0F;
inline constexpr float kDecelCountsPerMps2 = 1000.0F;

struct PedalCommand {
  Supervisor::Request request{};
  PedalCommandType type = PedalCommandType::none;
  std::int32_t counts = 0;
  bool from_ulc = false;
};

struct PedalReport {
  std::int32_t input_counts = 0;
  std::int32_t command_counts = 0;
  std::int32_t output_counts = 0;
  Status status{};
  bool driver_active = false;
  bool watchdog_braking = false;
  std::uint8_t watchdog_source = 0;
};

constexpr PedalCommand decode_pedal_command(std::uint64_t payload) {
  return {.request = {.enable = get_flag(payload, 24),
                      .clear = get_flag(payload, 25),
                      .ignore_driver = get_flag(payload, 26)},
          .type = static_cast<PedalCommandType>(get_unsigned(payload, 20, 4)),
          .counts = get_unsigned(payload, 0, 16),
          .from_ulc = get_flag(payload, 31)};
}

constexpr std::uint64_t put_pedal_counts(std::int32_t counts, unsigned start) {
  return put_bits(std::clamp<std::int32_t>(counts, 0, 0xFFFF), start, 16);
}

constexpr CanFrame encode(Module pedal, const PedalCommand& command) {
  const std::uint64_t payload =
      put_pedal_counts(command.counts, 0) | put_bits(static_cast<int>(command.type), 20, 4) |
      put_flag(command.request.enable, 24) | put_flag(command.request.clear, 25) |
      put_flag(command.request.ignore_driver, 26) | put_flag(command.from_ulc, 31);
  return {.id = command_id(pedal), .dlc = 8, .payload = payload};
}

constexpr CanFrame encode(Module pedal, const PedalReport& report) {
  // The brake works through the car's own brake controller, which BTYPE = 1 says.
  const std::uint64_t payload =
      put_pedal_counts(report.input_counts, 0) | put_pedal_counts(report.command_counts, 16) |
      put_pedal_counts(report.output_counts, 32) | put_flag(pedal == Module::brake, 48) |
      put_flag(report.watchdog_braking, 51) | put_bits(report.watchdog_source, 52, 4) |
      put_common_flags(report.status) | put_flag(report.driver_active, 58) |
      put_flag(report.status.supply_fault, 62);
  return {.id = report_id(pedal), .dlc = 8, .payload = payload};
}

}  // namespace steertwin::firmware
