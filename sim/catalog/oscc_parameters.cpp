#include "sim/catalog/parameters.hpp"

namespace steertwin::sim {

void add_oscc_parameters(firmware::OsccModule::Config& config, std::vector<Parameter>& list) {
  constexpr std::string_view kWiki = "OSCC wiki";
  constexpr std::string_view kFirmware = "OSCC firmware";
  constexpr Range kCode{0, 4095};
  // clang-format off
  list.insert(list.end(), {
      {"firmware.times_out", &config.times_out, "", kFlag, kFirmware,
       "It disables when commands stop"},
      {"firmware.command_timeout_ms", &config.command_timeout_ms, "ms", {1, 60'000},
       source::kAssumed, "The gap between commands that does so"},
      {"firmware.report_period_ms", &config.report_period_ms, "ms", {1, 1000}, kWiki,
       "Between steering reports", kWhole},
      {"firmware.override_counts", &config.override_counts, "", kCode, kFirmware,
       "The difference between the channels that overrides, in 12-bit counts"},
      {"firmware.override_filter_ms", &config.override_filter_ms, "ms", {0, 10'000}, kFirmware,
       "Of the lag on that difference"},
      {"firmware.sensor_fault_ms", &config.sensor_fault_ms, "ms", {0, 10'000}, kFirmware,
       "How long a channel must read zero for a fault", kWhole},
      {"firmware.min_high_code", &config.min_codes.front(), "", kCode, kFirmware,
       "The high channel's DAC is clamped to this"},
      {"firmware.max_high_code", &config.max_codes.front(), "", kCode, kFirmware, "And to this"},
      {"firmware.min_low_code", &config.min_codes.back(), "", kCode, kFirmware,
       "The low channel's is clamped to this"},
      {"firmware.max_low_code", &config.max_codes.back(), "", kCode, kFirmware, "And to this"},
      {"firmware.hands_over", &config.hands_over, "", kFlag, kFirmware,
       "The DACs take the sensor's voltages before the relay switches"},
  });
  // clang-format on
}

}  // namespace steertwin::sim
