#include "models/vehicle/powertrain.hpp"

#include <algorithm>
#include <cmath>

namespace steertwin::models {
namespace {

constexpr double kRpmPerRadps = 30 / std::numbers::pi;
/// The gearbox will not engage park, or turn round, any faster than this.
constexpr double kMaxShiftSpeedMps = 0.6;
/// It shifts down at this share of the speed at which it shifts up, so that it does not hunt.
constexpr double kDownshiftShare = 0.85;
constexpr std::size_t kTopIndexInLow = 1;

}  // namespace

Powertrain::Powertrain(const Parameters& parameters, double wheel_radius_m, double step_s)
    : parameters_{parameters},
      engine_{parameters.engine_lag_ms / 1000, step_s},
      gearing_per_ratio_{parameters.final_drive / wheel_radius_m} {
  while (top_index_ + 1 < kMaxGears && parameters.ratios[top_index_ + 1] > 0) {
    ++top_index_;
  }
}

Powertrain::State Powertrain::initial_state(Gear gear, double speed_mps) const {
  State state{.gear = gear, .selected = gear};
  for (std::size_t shift = 0; shift < top_index_; ++shift) {
    state.ratio_index = next_ratio_index(state, 0, speed_mps);
  }
  return state;
}

void Powertrain::select(State& state, Gear gear) const {
  if (gear != state.selected) {
    state.selected = gear;
    state.shift_left_s = parameters_.shift_time_ms / 1000;
  }
}

double Powertrain::step(State& state, double throttle, double speed_mps) const {
  state.ratio_index = next_ratio_index(state, throttle, speed_mps);

  const double speed = std::abs(speed_mps);
  const double available_n = parameters_.max_force_n * speed > parameters_.max_power_w
                                 ? parameters_.max_power_w / speed
                                 : parameters_.max_force_n;
  const double pull_n =
      std::min(throttle * available_n, parameters_.max_engine_torque_nm * gearing_per_m(state));
  const double direction = state.shifting() ? 0 : direction_of(state.gear);
  return engine_.step(state.force_n, direction * pull_n + idle_force_n(state, speed_mps));
}

double Powertrain::idle_force_n(const State& state, double speed_mps) const {
  const double direction = state.shifting() ? 0 : direction_of(state.gear);
  const double slip = 1 - direction * speed_mps / parameters_.creep_speed_mps;
  const double braking_n = parameters_.engine_drag_nm * gearing_per_m(state);
  return direction * std::max(parameters_.creep_force_n * std::min(slip, 1.0), -braking_n);
}

double Powertrain::engine_rpm(const State& state, double speed_mps) const {
  // Pulling away, the torque converter slips, and more so the harder the engine pulls.
  const double pull = std::abs(state.force_n) / parameters_.max_force_n;
  const double slipping_rpm = std::lerp(parameters_.idle_rpm, 2 * parameters_.cruise_rpm, pull);
  const double locked_rpm =
      direction_of(state.gear) * speed_mps * gearing_per_m(state) * kRpmPerRadps;
  return std::max(slipping_rpm, locked_rpm);
}

void Powertrain::advance_shift(State& state, double speed_mps, double step_s) {
  state.shift_left_s -= step_s;
  const double opposing_mps = state.selected == Gear::park
                                  ? std::abs(speed_mps)
                                  : -direction_of(state.selected) * speed_mps;
  if (state.shift_left_s < step_s / 2 && opposing_mps <= kMaxShiftSpeedMps) {
    state.gear = state.selected;
  }
}

std::size_t Powertrain::next_ratio_index(const State& state, double throttle,
                                         double speed_mps) const {
  const std::size_t index = state.ratio_index;
  const std::size_t top =
      state.gear == Gear::low ? std::min(kTopIndexInLow, top_index_) : top_index_;
  const double rpm_per_ratio = speed_mps * gearing_per_ratio_ * kRpmPerRadps;
  const double wanted_rpm =
      parameters_.cruise_rpm + throttle * (parameters_.full_throttle_rpm - parameters_.cruise_rpm);
  if (index < top && rpm_per_ratio * parameters_.ratios[index + 1] > wanted_rpm) {
    return index + 1;
  }
  const double rpm = rpm_per_ratio * parameters_.ratios[index];
  const bool too_slow = rpm < kDownshiftShare * wanted_rpm;
  const bool held_down = index > top && rpm < parameters_.full_throttle_rpm * kDownshiftShare;
  return index > 0 && (too_slow || held_down) ? index - 1 : index;
}

double Powertrain::gearing_per_m(const State& state) const {
  const double ratio = state.gear == Gear::reverse ? parameters_.reverse_ratio
                                                   : parameters_.ratios[state.ratio_index];
  return ratio * gearing_per_ratio_;
}

}  // namespace steertwin::models
