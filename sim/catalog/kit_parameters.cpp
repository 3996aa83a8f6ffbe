#include "sim/catalog/parameters.hpp"

namespace steertwin::sim {
namespace {

using source::kAssumed;
using source::kDatasheet;
using source::kTuned;
constexpr std::string_view kVendor = "Dataspeed driver or FAQ";
constexpr Range kTimeoutMs{1, 60'000};
constexpr Range kPeriodMs{1, 1000};
constexpr Range kDelayMs{0, 10'000};
constexpr Range kWord{0, 65'535};

// clang-format off
void add_common(firmware::KitConfig& kit, std::vector<Parameter>& list) {
  constexpr Range kHalfMac{0, 0xFF'FFFF};
  list.insert(list.end(), {
      {"firmware.min_supply_v", &kit.min_supply_v, "V", {0, 12}, kDatasheet, "Below this, FLTPWR"},
      {"firmware.max_supply_v", &kit.max_supply_v, "V", {12, 40}, kDatasheet, "Above this, FLTPWR"},
      {"firmware.vehicle_timeout_ms", &kit.vehicle_timeout_ms, "ms", kTimeoutMs, kAssumed,
       "Without a sample of the car's network for this long, FLTBUS"},
      {"firmware.version_major", kit.version.data(), "", kWord, kVendor, "In every Version"},
      {"firmware.version_minor", &kit.version[1], "", kWord, kVendor, "In every Version"},
      {"firmware.version_build", &kit.version[2], "", kWord, kVendor, "In every Version"},
      {"firmware.build_date", std::span{kit.build_date}, "", {}, kAssumed, "In the licence pages"},
      {"firmware.mac_high", kit.mac.data(), "", kHalfMac, kAssumed,
       "The first three bytes of the steering module's MAC address"},
      {"firmware.mac_low", &kit.mac[1], "", kHalfMac, kAssumed,
       "The last three; the other modules count on from it"},
      {"license.enabled", &kit.license.enabled, "", kFlag, kAssumed, "Without it nothing engages"},
      {"license.trial", &kit.license.trial, "", kFlag, kAssumed, "Reported only"},
      {"license.expired", &kit.license.expired, "", kFlag, kAssumed, "Reported only"},
      {"license.trials_used", &kit.license.trials_used, "", kWord, kAssumed, "Reported only"},
      {"license.trials_remaining", &kit.license.trials_remaining, "", kWord, kAssumed, "Reported only"},
      {"watchdog.trips_on_disable", &kit.watchdog.trips_on_disable, "", kFlag, kDatasheet,
       "A change from enabled to disabled trips it"},
      {"watchdog.decel_mps2", &kit.watchdog.decel_mps2, "m/s^2", {0, 5}, kDatasheet,
       "Its braking after a trip"},
      {"watchdog.report_timeout_ms", &kit.watchdog.report_timeout_ms, "ms", kTimeoutMs, kDatasheet,
       "A report that is missing for this long trips it"},
      {"watchdog.max_count_step", &kit.watchdog.max_count_step, "", {1, 255}, kDatasheet,
       "A larger step of COUNT trips it"},
  });
}

void add_peers(firmware::Platform& firmware, std::vector<Parameter>& list) {
  auto& [kit, steering, brake, throttle, shifter] = firmware;
  list.insert(list.end(), {
      {"brake.command_timeout_ms", &brake.command_timeout_ms, "ms", kTimeoutMs, kVendor,
       "The gap between commands that times out"},
      {"brake.report_period_ms", &brake.report_period_ms, "ms", kPeriodMs, kVendor,
       "Between reports", kWhole},
      {"brake.full_pedal_nm", &brake.input_at_full_travel, "Nm", {1000, 20'000}, kAssumed,
       "What the module takes the pedal's full travel for"},
      {"brake.driver_nm", &brake.driver_threshold, "Nm", {1, 5000}, kVendor, "Above this, DRIVER"},
      {"brake.driver_ms", &brake.driver_delay_ms, "ms", kDelayMs, kVendor, "After this long", kWhole},
      {"brake.override_nm", &brake.override_threshold, "Nm", {1, 5000}, kVendor, "Above this, OVERRIDE"},
      {"brake.override_ms", &brake.override_delay_ms, "ms", kDelayMs, kVendor, "After this long", kWhole},
      {"brake.max_decel_mps2", &brake.max_demand, "m/s^2", {1, 15}, kVendor,
       "Commands are clamped to this, which is also 100%"},
      {"brake.max_decel_at_speed_mps2", &brake.max_demand_at_speed, "m/s^2", {1, 15}, kVendor,
       "The most that it gives above the next speed"},
      {"brake.reduced_above_mps", &brake.reduced_above_mps, "m/s", {0, 80}, kVendor, "That speed"},
      {"throttle.command_timeout_ms", &throttle.command_timeout_ms, "ms", kTimeoutMs, kVendor,
       "The gap between commands that times out"},
      {"throttle.report_period_ms", &throttle.report_period_ms, "ms", kPeriodMs, kVendor,
       "Between reports", kWhole},
      {"throttle.driver_travel", &throttle.driver_threshold, "", {0.005, 1}, kAssumed, "Above this, DRIVER"},
      {"throttle.driver_ms", &throttle.driver_delay_ms, "ms", kDelayMs, kAssumed, "After this long", kWhole},
      {"throttle.override_travel", &throttle.override_threshold, "", {0.005, 1}, kAssumed,
       "Above this, OVERRIDE"},
      {"throttle.override_ms", &throttle.override_delay_ms, "ms", kDelayMs, kAssumed,
       "After this long", kWhole},
      {"shifter.report_period_ms", &shifter.report_period_ms, "ms", kPeriodMs, kVendor,
       "Between reports", kWhole},
      {"shifter.max_speed_mps", &shifter.max_shift_speed_mps, "m/s", {0, 10}, kAssumed,
       "Faster than this, it will not select park or turn round"},
      {"shifter.reject_ms", &shifter.reject_shown_ms, "ms", kTimeoutMs, kAssumed, "How long REJECT shows"},
      {"shifter.rotary", &shifter.rotary, "", kFlag, kAssumed,
       "It can neither select low nor leave park"},
  });
}

void add_ulc(firmware::Ulc::Config& ulc, std::vector<Parameter>& list) {
  constexpr Range kLow{0.05, 1};
  constexpr Range kHigh{1, 15};
  constexpr Range kAny{0.05, 15};
  list.insert(list.end(), {
      {"ulc.command_timeout_ms", &ulc.command_timeout_ms, "ms", kTimeoutMs, kDatasheet,
       "The gap between commands that times out"},
      {"ulc.config_timeout_ms", &ulc.limits_timeout_ms, "ms", kTimeoutMs, kDatasheet,
       "After this, it returns to the default limits"},
      {"ulc.preemption_ms", &ulc.preemption_ms, "ms", kTimeoutMs, kAssumed,
       "How long a host's pedal command preempts it"},
      {"ulc.min_speed_mps", &ulc.speed_mps.lowest, "m/s", {-20, 0}, kDatasheet, "LIN_VEL saturates here"},
      {"ulc.max_speed_mps", &ulc.speed_mps.highest, "m/s", {0, 80}, kDatasheet, "And here"},
      {"ulc.min_accel_mps2", &ulc.accel_mps2.lowest, "m/s^2", kLow, kDatasheet, "LIN_ACCEL saturates here"},
      {"ulc.max_accel_mps2", &ulc.accel_mps2.highest, "m/s^2", kHigh, kDatasheet, "And here"},
      {"ulc.min_decel_mps2", &ulc.decel_mps2.lowest, "m/s^2", kLow, kDatasheet, "LIN_DECEL saturates here"},
      {"ulc.max_decel_mps2", &ulc.decel_mps2.highest, "m/s^2", kHigh, kDatasheet, "And here"},
      {"ulc.min_lateral_mps2", &ulc.lateral_mps2.lowest, "m/s^2", kLow, kDatasheet, "LAT_ACCEL saturates here"},
      {"ulc.max_lateral_mps2", &ulc.lateral_mps2.highest, "m/s^2", kHigh, kDatasheet, "And here"},
      {"ulc.min_angular_radps2", &ulc.angular_radps2.lowest, "rad/s^2", kLow, kDatasheet,
       "ANG_ACCEL saturates here"},
      {"ulc.max_angular_radps2", &ulc.angular_radps2.highest, "rad/s^2", kHigh, kDatasheet, "And here"},
      {"ulc.default_accel_at_0_mps2", &ulc.default_accel_mps2[0].output, "m/s^2", kAny, kAssumed,
       "What LIN_ACCEL = 0 means at a standstill"},
      {"ulc.default_accel_at_10_mps2", &ulc.default_accel_mps2[1].output, "m/s^2", kAny, kAssumed, "At 10 m/s"},
      {"ulc.default_accel_at_20_mps2", &ulc.default_accel_mps2[2].output, "m/s^2", kAny, kAssumed, "At 20 m/s"},
      {"ulc.default_accel_at_30_mps2", &ulc.default_accel_mps2[3].output, "m/s^2", kAny, kAssumed, "At 30 m/s"},
      {"ulc.default_accel_at_45_mps2", &ulc.default_accel_mps2[4].output, "m/s^2", kAny, kAssumed, "At 45 m/s"},
      {"ulc.default_decel_mps2", &ulc.default_decel_mps2, "m/s^2", kAny, kDatasheet, "What LIN_DECEL = 0 means"},
      {"ulc.default_lateral_mps2", &ulc.default_lateral_mps2, "m/s^2", kAny, kDatasheet,
       "What LAT_ACCEL = 0 means"},
      {"ulc.default_angular_radps2", &ulc.default_angular_radps2, "rad/s^2", kAny, kDatasheet,
       "What ANG_ACCEL = 0 means"},
      {"ulc.jerk_mps3", &ulc.speed.jerk_mps3, "m/s^3", {0.5, 100}, kTuned, "Of the speed reference"},
      {"ulc.speed_gain_per_s", &ulc.speed.gain_per_s, "1/s", {0, 20}, kTuned,
       "Acceleration asked for by a speed error"},
      {"ulc.speed_integral_per_s2", &ulc.speed.integral_per_s2, "1/s^2", {0, 20}, kTuned, "And by its integral"},
      {"ulc.hold_decel_mps2", &ulc.speed.hold_decel_mps2, "m/s^2", {0, 10}, kAssumed,
       "The braking that holds the car, on top of the grade"},
      {"ulc.wheelbase_m", &ulc.yaw.wheelbase_m, "m", {1.5, 5}, kAssumed, "What it takes the car's to be"},
      {"ulc.steering_ratio", &ulc.yaw.steering_ratio, "", {9, 30}, kAssumed, "Likewise"},
      {"ulc.understeer_rad_per_mps2", &ulc.yaw.understeer_rad_per_mps2, "rad s^2/m", {0, 0.02}, kTuned, "Likewise"},
      {"ulc.yaw_trim_s", &ulc.yaw.trim_s, "s", {0.1, 1000}, kTuned,
       "How slowly it learns what that model does not explain"},
  });
}
// clang-format on

}  // namespace

void add_kit_parameters(firmware::Platform& firmware, std::vector<Parameter>& list) {
  add_common(firmware.kit, list);
  add_peers(firmware, list);
  add_ulc(firmware.steering.ulc, list);
}

}  // namespace steertwin::sim
