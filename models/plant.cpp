#include "models/plant.hpp"

#include <cmath>

namespace steertwin::models {

Plant::Plant(const Parameters& parameters, double step_s)
    : parameters_{parameters},
      column_{parameters.column, step_s},
      epas_{parameters.epas, step_s},
      epas_monitor_{parameters.epas_monitor, parameters.sensor, step_s},
      single_track_{parameters.vehicle, parameters.tyres, step_s},
      scrub_{parameters.tyres, step_s},
      longitudinal_{parameters.longitudinal, parameters.vehicle, parameters.tyres.front_grip,
                    step_s},
      inverse_ratio_{1 / parameters.vehicle.steering_ratio},
      offset_rad_{parameters.vehicle.steering_offset_deg * kRadPerDeg},
      step_s_{step_s} {}

Plant::State Plant::initial_state(double speed_mps, double steering_angle_deg, Gear gear) const {
  State state;
  state.longitudinal = {.powertrain = powertrain().initial_state(gear, speed_mps),
                        .speed_mps = speed_mps};
  state.column.wheel.angle_rad = steering_angle_deg * kRadPerDeg;
  state.column.pinion.angle_rad = state.column.wheel.angle_rad;
  if (speed_mps != 0 && steering_angle_deg != parameters_.vehicle.steering_offset_deg) {
    // Saturating tyres leave no closed form, so it drives the curve for a while first.
    constexpr double kSettlingS = 4;
    for (auto steps = std::lround(kSettlingS / step_s_); steps > 0; --steps) {
      step_tyres(state);
    }
    state.chassis.pose = {};
  }
  return state;
}

// Every torque is taken at the middle of the step, which makes the whole second-order.
[[gnu::flatten]] void Plant::step(State& state, const Inputs& inputs) const {
  column_.coast(state.column);

  state.tyre_torque_nm = step_tyres(state) + inputs.road_torque_nm;
  const ChannelVolts epas_input = inputs.spoofed ? *inputs.spoofed : sensor_volts(state, inputs);
  const bool trusted = epas_monitor_.step(state.epas_monitor, epas_input);
  state.epas_input_nm = trusted ? parameters_.sensor.torque_nm(epas_input) : 0;
  const double assist_nm = epas_.step(state.epas, state.epas_input_nm, state.speed_mps(),
                                      state.column.pinion.rate_radps);
  longitudinal_.step(state.longitudinal, inputs.longitudinal, state.chassis.cornering_accel_mps2);
  const Hands hands =
      hands_on_wheel(parameters_.driver, inputs.driver, state.column.wheel.angle_rad);
  column_.accelerate(state.column, hands, assist_nm + state.tyre_torque_nm);

  column_.coast(state.column);
}

double Plant::step_tyres(State& state) const {
  const Column::Body& pinion = state.column.pinion;
  const RoadWheels wheels{.angle_rad = (pinion.angle_rad - offset_rad_) * inverse_ratio_,
                          .rate_radps = pinion.rate_radps * inverse_ratio_};
  const double aligning_nm = single_track_.step(state.chassis, wheels, state.speed_mps());
  const double scrub_nm = scrub_.step(state.scrub_twist_nm, wheels, state.speed_mps());
  const double jacking_nm = -parameters_.tyres.jacking_nm_per_rad * wheels.angle_rad;
  return (aligning_nm + scrub_nm + jacking_nm) * inverse_ratio_;
}

bool Plant::swings_past_sensor(const State& state) const {
  const Column::Parameters& column = parameters_.column;
  const double torque_nm = column_torque_nm(state);
  const double rate_radps = state.column.wheel.rate_radps - state.column.pinion.rate_radps;
  // At the peak of a swing, all of its energy is in the bar.
  const double peak_squared = torque_nm * torque_nm + column.bar_stiffness_nm_per_rad *
                                                          column.wheel_inertia_kgm2 * rate_radps *
                                                          rate_radps;
  return peak_squared > parameters_.sensor.range_nm * parameters_.sensor.range_nm;
}

bool Plant::diverged(const State& state) {
  constexpr double kSenseless = 1000;  // in rad/s or m/s
  // Every other state feeds one of these within a step, and NaN fails the comparison.
  const double motion =
      std::abs(state.column.wheel.rate_radps) + std::abs(state.column.pinion.rate_radps) +
      std::abs(state.chassis.yaw_rate_radps) + std::abs(state.chassis.lateral_speed_mps);
  return !(motion < kSenseless);
}

}  // namespace steertwin::models
