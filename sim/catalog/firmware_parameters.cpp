#include "sim/catalog/parameters.hpp"

namespace steertwin::sim {
namespace {

using source::kAssumed;
using source::kDatasheet;
using source::kTuned;

// clang-format off
void add_steering(firmware::SteeringModule::Config& config, firmware::ChannelPair::Config& sensor,
                  std::vector<Parameter>& list) {
  list.insert(list.end(), {
      {"firmware.override_torque_nm", &config.override_torque_nm, "Nm", {0.5, 7.9}, kDatasheet,
       "Column torque that overrides"},
      {"firmware.command_timeout_ms", &config.command_timeout_ms, "ms", {1, 60'000}, kDatasheet,
       "The gap between commands that times out"},
      {"firmware.report_period_ms", &config.report_period_ms, "ms", {1, 1000}, kDatasheet,
       "Between steering reports", kWhole},
      {"firmware.chime_ms", &config.chime_ms, "ms", {0, 60'000}, kDatasheet,
       "The length of the warning chime"},
      {"firmware.turn_signal_timeout_ms", &config.turn_signal_timeout_ms, "ms", {1, 60'000},
       kDatasheet, "A turn signal command lapses after this"},
      {"firmware.metres_per_count", &config.telemetry.metres_per_count, "m", {0.001, 1}, kAssumed,
       "Of the wheels, for the odometer's tenths"},
      {"firmware.max_angle_deg", &config.max_angle_deg, "deg", {10, 720}, kDatasheet,
       "Angle commands are clamped to this"},
      {"firmware.default_rate_degps", &config.default_rate_degps, "deg/s", {4, 2000}, kDatasheet,
       "What SVEL = 0 means"},
      {"firmware.max_rate_degps", &config.max_rate_degps, "deg/s", {4, 2000}, kDatasheet,
       "SVEL saturates at this"},
      {"firmware.max_torque_command_nm", &config.max_torque_command_nm, "Nm", {0, 8}, kDatasheet,
       "Torque commands are clamped to this, where they are supported"},
      {"firmware.torque_slew_nm_per_s", &config.wheel.torque_slew_nm_per_s, "Nm/s", {1, 20'000},
       kAssumed, "How fast the spoofed torque follows a torque command"},
      {"firmware.gate_torque_nm", &config.gate_torque_nm, "Nm", {0.1, 8}, kDatasheet,
       "ford_u6 engages only under this torque"},
      {"firmware.gate_rate_degps", &config.gate_rate_degps, "deg/s", {5, 2000}, kDatasheet,
       "ford_u6 engages only under this steering rate"},
      {"firmware.sensor_min_v", &sensor.min_v, "V", {0, 2}, kAssumed,
       "A sensor channel below this is implausible"},
      {"firmware.sensor_max_v", &sensor.max_v, "V", {3, 5}, kAssumed,
       "A sensor channel above this is implausible"},
      {"firmware.sensor_sum_error_v", &sensor.max_sum_error_v, "V", {0.05, 5}, kAssumed,
       "So is a pair whose sum is this far from 5 V"},
      {"firmware.sensor_fault_ms", &sensor.fault_ms, "ms", {0, 10'000}, kAssumed,
       "How long it takes for a sensor fault to set, and to clear", kWhole},
  });
}

void add_servo(firmware::SteeringModule::Config& config, std::vector<Parameter>& list) {
  firmware::AngleServo::Config& servo = config.wheel.servo;
  list.insert(list.end(), {
      {"servo.max_accel_degps2", &servo.trajectory.max_accel_degps2, "deg/s^2", {100, 20'000},
       kTuned, "Of the planned motion; less if the override threshold calls for it"},
      {"servo.smoothing_ms", &servo.trajectory.smoothing_ms, "ms", {2, 500}, kTuned,
       "Of each of the two lags that smooth the planned motion"},
      {"servo.stiffness_nm_per_deg", &servo.stiffness_nm_per_deg, "Nm/deg", {0, 50}, kTuned,
       "Assist asked for by an angle error"},
      {"servo.damping_nm_per_degps", &servo.damping_nm_per_degps, "Nm s/deg", {0, 5}, kTuned,
       "Assist asked for by a rate error"},
      {"servo.swing_damping_gain", &servo.swing_damping_gain, "", {0, 50}, kTuned,
       "Assist asked for by an unplanned swing of the column torque"},
      {"servo.motion_bandwidth_radps", &servo.observer.motion_bandwidth_radps, "rad/s", {5, 1000},
       kTuned, "Of the estimate of angle and rate"},
      {"servo.load_bandwidth_radps", &servo.observer.load_bandwidth_radps, "rad/s", {0, 1000},
       kTuned, "Of the estimate of the load, which is the integral action"},
      {"servo.friction_nm", &servo.calibration.friction_nm, "Nm", {0, 10}, kTuned,
       "Friction that is fed forward"},
      {"servo.parked_gain", &servo.calibration.parked_gain, "", {0.5, 50}, kTuned,
       "What it takes epas.parked_gain to be"},
      {"servo.highway_gain", &servo.calibration.highway_gain, "", {0.5, 50}, kTuned,
       "What it takes epas.highway_gain to be"},
      {"servo.command_delay_ms", &config.wheel.delay.delay_ms, "ms",
       {0, firmware::CommandDelay::kMaxDelayMs}, kAssumed,
       "A dead time before the servo sees an angle command, as a slower module has"},
      {"servo.command_lag_ms", &config.wheel.delay.lag_ms, "ms", {0, 2000}, kAssumed,
       "A first-order lag after that dead time"},
      {"servo.angle_latency_ms", &servo.calibration.angle_latency_ms, "ms", {0, 30}, kTuned,
       "The age that it takes an angle sample to have on arrival"},
      {"servo.max_spoof_nm", &config.wheel.max_spoof_nm, "Nm", {0, 8}, kAssumed,
       "The most torque that the EPAS is ever shown"},
  });
}
// clang-format on

}  // namespace

void add_firmware_parameters(firmware::Platform& firmware, std::vector<Parameter>& list) {
  add_steering(firmware.steering, firmware.kit.sensor, list);
  add_servo(firmware.steering, list);
}

}  // namespace steertwin::sim
