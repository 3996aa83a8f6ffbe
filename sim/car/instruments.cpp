#include "sim/car/instruments.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "models/vehicle/wheel_speeds.hpp"

namespace steertwin::sim {
namespace {

using enum firmware::CarSignal;
using firmware::CarSignal;
using models::kGravityMps2;

template <typename Integer>
Integer quantised(double counts) {
  constexpr auto kHighest = static_cast<double>(std::numeric_limits<Integer>::max());
  return static_cast<Integer>(std::clamp(counts + std::copysign(0.5, counts), -kHighest, kHighest));
}

double in_steps(double value, double steps_per_unit) {
  return quantised<std::int32_t>(value * steps_per_unit) / steps_per_unit;
}

CarSignal offset_from(CarSignal first, std::size_t offset) {
  return static_cast<CarSignal>(static_cast<std::size_t>(first) + offset);
}

/// As GEARNUM codes it.
double gear_code(const models::Powertrain::State& powertrain) {
  switch (powertrain.gear) {
    case models::Gear::park:
      return 31;
    case models::Gear::reverse:
      return 17;
    case models::Gear::neutral:
      return 16;
    default:
      return static_cast<double>(powertrain.ratio_index + 1);
  }
}

}  // namespace

Instruments::Instruments(const Config& config, double fuel_percent, double start_km)
    : config_{config}, initial_fuel_percent_{fuel_percent}, initial_odometer_km_{start_km} {}

firmware::VehicleData& Instruments::read(Time now, const View& car) {
  const double elapsed_s = bus::to_seconds(now - last_read_.value_or(now));
  if (!last_read_ || car.inputs.version() != inputs_version_) {
    for (auto signal = turn_stalk; signal != count; signal = offset_from(signal, 1)) {
      set(signal, car.inputs[input_for(signal)]);
    }
    inputs_version_ = car.inputs.version();
  }
  last_read_ = now;
  read_motion(car, elapsed_s);
  read_driveline(car, elapsed_s);
  read_gauges(now, car);
  return data_;
}

void Instruments::read_motion(const View& car, double elapsed_s) {
  const models::Column::Body& wheel = car.state.column.wheel;
  const double speed_mps = car.state.speed_mps();
  data_.steering_angle_decideg = quantised<std::int16_t>(wheel.angle_rad * models::kDegPerRad * 10);
  data_.steering_rate_degps = quantised<std::int16_t>(wheel.rate_radps * models::kDegPerRad);
  data_.speed_centikph = quantised<std::int32_t>(speed_mps * 360);
  set(stationary, data_.speed_centikph == 0 ? 1 : 0);

  const models::SingleTrack::State& chassis = car.state.chassis;
  const auto speeds_radps =
      models::wheel_speeds_radps(car.plant.parameters().vehicle, chassis, speed_mps);
  const double counts_per_rad = config_.counts_per_revolution / (2 * std::numbers::pi);
  for (std::size_t corner = 0; corner < speeds_radps.size(); ++corner) {
    const CarSignal speed = offset_from(wheel_speed_fl, corner);
    wheel_counts_[corner] += (data_[speed] + speeds_radps[corner]) / 2 * elapsed_s * counts_per_rad;
    set(speed, speeds_radps[corner]);
    set(offset_from(wheel_count_fl, corner),
        static_cast<std::int16_t>(static_cast<std::int64_t>(wheel_counts_[corner])));
  }

  // Accelerometers feel gravity too. The body leans out of a turn, to the right in a left one.
  const double left_mps2 = chassis.lateral_accel_mps2 + config_.lateral_accel_offset_mps2;
  const double lateral_change_mps2 = left_mps2 - data_[accel_left];
  set(roll_rate, elapsed_s > 0 ? config_.roll_rad_per_mps2 * lateral_change_mps2 / elapsed_s : 0);
  set(yaw_rate, in_steps(chassis.yaw_rate_radps + config_.yaw_rate_offset_radps, 5000));
  const double grade_sine = car.pedals.grade_sine;
  const double accel_mps2 = car.state.longitudinal.accel_mps2;
  set(accel_left, left_mps2);
  set(accel_forward, in_steps(accel_mps2 + kGravityMps2 * grade_sine, 100));
  set(accel_up, kGravityMps2 * std::sqrt(1 - grade_sine * grade_sine));
  set(accel_over_ground, in_steps(accel_mps2, 100));
}

void Instruments::read_driveline(const View& car, double elapsed_s) {
  const models::Longitudinal::State& state = car.state.longitudinal;
  const double radius_m = car.plant.parameters().vehicle.wheel_radius_m;
  data_.gear = static_cast<firmware::Gear>(state.powertrain.gear);
  data_.selected_gear = static_cast<firmware::Gear>(state.powertrain.selected);
  set(gear_number, gear_code(state.powertrain));
  set(engine_rpm, car.plant.powertrain().engine_rpm(state.powertrain, state.speed_mps));
  set(axle_torque, state.powertrain.force_n * radius_m);

  const double throttle_percent = 100 * car.pedals.throttle;
  const double change_percent = throttle_percent - data_[throttle_pedal];
  set(throttle_rate, elapsed_s > 0 ? change_percent / (1000 * elapsed_s) : 0);
  set(throttle_pedal, throttle_percent);
  set(brake_pedal, 100 * car.pedals.brake_pedal);
  set(brake_request, state.brake_request_n * radius_m);
  set(brake_torque, state.brake_force_n * radius_m);
  set(brake_pressure, state.brake_force_n * radius_m / config_.brake_nm_per_bar);
}

void Instruments::read_gauges(Time now, const View& car) {
  const models::Longitudinal::State& state = car.state.longitudinal;
  const double used_l = state.work_j / (config_.fuel_mj_per_l * 1e6) +
                        config_.idle_l_per_h * bus::to_seconds(now) / 3600;
  set(fuel, std::max(initial_fuel_percent_ - 100 * used_l / config_.tank_l, 0.0));
  set(battery, car.supply_v);
  // The nudge keeps a round figure from falling a step short in binary.
  const double steps = odometer_km(car.state) / config_.odometer_step_km;
  set(odometer,
      static_cast<double>(static_cast<std::int64_t>(steps + 1e-6)) * config_.odometer_step_km);
  if (data_.vin[0] == 0 && bus::to_milliseconds(now) >= config_.vin_delay_ms) {
    data_.vin = config_.vin;
  }
}

}  // namespace steertwin::sim
