#include "models/vehicle/longitudinal.hpp"

#include <algorithm>
#include <cmath>

namespace steertwin::models {
namespace {

constexpr double kAirDensityKgPerM3 = 1.2;
constexpr double kForcesStepS = 0.005;

}  // namespace

Longitudinal::Longitudinal(const Parameters& parameters, const VehicleParameters& vehicle,
                           double tyre_grip, double step_s)
    : step_s_{step_s},
      steps_per_s_{1 / step_s},
      steps_per_forces_{std::max(std::lround(kForcesStepS / step_s), 1L)},
      forces_step_s_{step_s * static_cast<double>(steps_per_forces_)},
      powertrain_{parameters.powertrain, vehicle.wheel_radius_m, forces_step_s_},
      brakes_{parameters.brake_lag_ms / 1000, forces_step_s_},
      mass_kg_{vehicle.mass_kg},
      inverse_mass_{1 / vehicle.mass_kg},
      drag_kg_per_m_{kAirDensityKgPerM3 * parameters.drag_area_m2 / 2},
      rolling_n_{parameters.rolling_coefficient * vehicle.mass_kg * kGravityMps2},
      pedal_force_n_{parameters.max_brake_torque_nm / vehicle.wheel_radius_m},
      grip_n_{tyre_grip * vehicle.mass_kg * kGravityMps2} {}

void Longitudinal::step(State& state, const Inputs& inputs, double cornering_mps2) const {
  if (state.powertrain.shifting()) {
    Powertrain::advance_shift(state.powertrain, state.speed_mps, step_s_);
  }
  if (--state.steps_to_forces <= 0) {
    state.steps_to_forces = steps_per_forces_;
    step_forces(state, inputs, cornering_mps2);
  }
  // Brakes, rolling and the parking pawl can stop the car but never reverse it, so it stands still
  // without chatter.
  const double before_mps = state.speed_mps;
  const double free_mps = before_mps + state.pushing_mps;
  state.speed_mps = free_mps - std::clamp(free_mps, -state.friction_mps, state.friction_mps);
  state.accel_mps2 = (state.speed_mps - before_mps) * steps_per_s_;
  state.distance_m += std::abs(before_mps + state.speed_mps) * (step_s_ / 2);
}

void Longitudinal::step_forces(State& state, const Inputs& inputs, double cornering_mps2) const {
  const double speed_mps = state.speed_mps;
  const double drag_n = drag_kg_per_m_ * speed_mps * std::abs(speed_mps);
  const double pushing_n = mass_kg_ * (cornering_mps2 - kGravityMps2 * inputs.grade_sine) - drag_n;
  const double drive_n =
      std::clamp(powertrain_.step(state.powertrain, inputs.throttle, speed_mps), -grip_n_, grip_n_);
  const double braking_n = step_brakes(state, inputs, std::abs(drag_n) + rolling_n_);

  // Holding the speed through a spin would feed the slide without end.
  state.has_spun = state.has_spun || mass_kg_ * std::abs(cornering_mps2) > grip_n_;
  if (inputs.hold_speed && !state.has_spun) {
    const bool driving = direction_of(state.powertrain.gear) * speed_mps > 0;
    state.powertrain.force_n =
        driving ? std::copysign(rolling_n_, speed_mps) - pushing_n : state.powertrain.force_n;
  } else {
    const double friction_n =
        state.powertrain.gear == Gear::park ? grip_n_ : braking_n + rolling_n_;
    state.pushing_mps = (drive_n + pushing_n) * inverse_mass_ * step_s_;
    state.friction_mps = friction_n * inverse_mass_ * step_s_;
  }
  state.work_j += std::max(state.powertrain.force_n * speed_mps, 0.0) * forces_step_s_;
}

double Longitudinal::step_brakes(State& state, const Inputs& inputs, double resistance_n) const {
  double by_wire_n = 0;
  if (inputs.decel_request_mps2 > 0 && state.speed_mps == 0) {
    by_wire_n = mass_kg_ * inputs.decel_request_mps2;
  } else if (inputs.decel_request_mps2 > 0) {
    const double engine_n = powertrain_.idle_force_n(state.powertrain, state.speed_mps);
    const double coasting_n = resistance_n - std::copysign(1.0, state.speed_mps) * engine_n;
    by_wire_n = mass_kg_ * inputs.decel_request_mps2 - std::max(coasting_n, 0.0);
  }
  state.brake_request_n = std::max(inputs.brake_pedal * pedal_force_n_, by_wire_n);
  return brakes_.step(state.brake_force_n, std::min(state.brake_request_n, grip_n_));
}

}  // namespace steertwin::models
