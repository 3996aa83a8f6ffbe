#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

namespace steertwin::firmware {

/// Numbered as in the gear messages.
enum class Gear : std::uint8_t { none, park, reverse, neutral, drive, low };

/// What the car's own network carries besides the fields of `VehicleData`. Values are in the units
/// of the Dataspeed signals that report them, with left and forward positive.
// clang-format off
enum class CarSignal : std::uint8_t {
  // Measured by the car.
  wheel_speed_fl, wheel_speed_fr, wheel_speed_rl, wheel_speed_rr,
  wheel_count_fl, wheel_count_fr, wheel_count_rl, wheel_count_rr,
  accel_left, accel_forward, accel_up, accel_over_ground, roll_rate, yaw_rate, stationary,
  brake_request, brake_torque, brake_pedal, brake_pressure,
  axle_torque, engine_rpm, throttle_pedal, throttle_rate, gear_number,
  fuel, battery, odometer,
  // The rest of the car.
  turn_stalk, high_beam, wiper, ambient_light, outside_temperature, hybrid_battery,
  door_driver, door_passenger, door_rear_left, door_rear_right, hood, trunk,
  passenger_present, passenger_airbag, belt_driver, belt_passenger,
  tyre_pressure_fl, tyre_pressure_fr, tyre_pressure_rl, tyre_pressure_rr,
  cruise_on, cruise_off, cruise_on_off, cruise_resume, cruise_cancel, cruise_resume_cancel,
  cruise_resume_up, cruise_resume_down, cruise_set_up, cruise_set_down,
  cruise_gap_up, cruise_gap_down, cruise_mode, lane_assist,
  left_pad_ok, left_pad_up, left_pad_down, left_pad_left, left_pad_right,
  right_pad_ok, right_pad_up, right_pad_down, right_pad_left, right_pad_right,
  media, volume_up, volume_down, mute, speak, previous, next, call_start, call_end,
  cross_traffic_left, cross_traffic_left_on, blind_spot_left, blind_spot_left_on,
  cross_traffic_right, cross_traffic_right_on, blind_spot_right, blind_spot_right_on,
  sonar_00, sonar_01, sonar_02, sonar_03, sonar_04, sonar_05,
  sonar_06, sonar_07, sonar_08, sonar_09, sonar_10, sonar_11, sonar_on, sonar_fault,
  hill_start_status, hill_start_mode, parking_brake, brake_pedal_quality, throttle_pedal_quality,
  abs_active, abs_on, stability_active, stability_on, traction_active, traction_on,
  assist_decel, assist_source, collision_warning_on, collision_warning,
  emergency_brake_on, emergency_brake_precharge, emergency_brake, cruise_enabled, cruise_braking,
  count,
};
// clang-format on

inline constexpr std::size_t kCarSignalCount = static_cast<std::size_t>(CarSignal::count);

using Vin = std::array<char, 17>;

/// One sample of the car's own network.
struct VehicleData {
  /// Changes with each sample, so that a network that only repeats itself can be told.
  std::uint8_t alive_counter = 0;
  /// Left is positive.
  std::int16_t steering_angle_decideg = 0;
  std::int16_t steering_rate_degps = 0;
  bool steering_calibrated = true;
  /// In 0.01 km/h, negative in reverse.
  std::int32_t speed_centikph = 0;
  Gear gear = Gear::park;
  /// Differs from `gear` during a shift.
  Gear selected_gear = Gear::park;
  /// Changes each time the driver moves the lever.
  std::uint8_t lever_moves = 0;
  /// All zeros until the car has sent it.
  Vin vin{};
  std::array<float, kCarSignalCount> signals{};

  [[nodiscard]] float operator[](CarSignal signal) const {
    return signals[static_cast<std::size_t>(signal)];
  }
  [[nodiscard]] float& operator[](CarSignal signal) {
    return signals[static_cast<std::size_t>(signal)];
  }
  [[nodiscard]] float speed_mps() const {
    return static_cast<float>(speed_centikph) * (1.0F / 360.0F);
  }
  [[nodiscard]] float steering_angle_deg() const {
    return static_cast<float>(steering_angle_decideg) * 0.1F;
  }
  /// Standing, it goes by the gear.
  [[nodiscard]] bool backward() const {
    return speed_centikph == 0 ? gear == Gear::reverse : speed_centikph < 0;
  }
  [[nodiscard]] bool braked() const { return (*this)[CarSignal::brake_torque] > 100.0F; }
};

}  // namespace steertwin::firmware
