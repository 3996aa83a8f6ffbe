#pragma once

#include "models/vehicle/powertrain.hpp"
#include "models/vehicle/vehicle_parameters.hpp"

namespace steertwin::models {

/// The vehicle's motion along its length: drive, brakes, drag, rolling resistance and grade.
/// These forces change slowly, and are worked out every 5 ms. The speed moves in every step.
class Longitudinal {
 public:
  struct Parameters {
    Powertrain::Parameters powertrain;
    /// Of all four wheels, at full pedal.
    double max_brake_torque_nm = 8000;
    double brake_lag_ms = 100;
    double drag_area_m2 = 1.05;
    double rolling_coefficient = 0.012;
  };

  struct Inputs {
    /// Both from 0 to 1.
    double throttle = 0;
    double brake_pedal = 0;
    /// Asked of the car's brake controller, which adds what drag and the engine do not give.
    double decel_request_mps2 = 0;
    /// The sine of the slope, positive uphill.
    double grade_sine = 0;
    /// An ideal driver holds the speed, whatever the forces, until the car spins.
    bool hold_speed = true;
  };

  struct State {
    Powertrain::State powertrain;
    /// Negative in reverse.
    double speed_mps = 0;
    double accel_mps2 = 0;
    double brake_request_n = 0;
    double brake_force_n = 0;
    /// Either way.
    double distance_m = 0;
    /// What the engine has put into the wheels.
    double work_j = 0;
    bool has_spun = false;

    long steps_to_forces = 0;
    /// What the forces do to the speed in one step. Friction can only take speed away.
    double pushing_mps = 0;
    double friction_mps = 0;
  };

  Longitudinal(const Parameters& parameters, const VehicleParameters& vehicle, double tyre_grip,
               double step_s);

  /// `cornering_mps2` is what the lateral motion adds along the car.
  void step(State& state, const Inputs& inputs, double cornering_mps2) const;

  [[nodiscard]] const Powertrain& powertrain() const { return powertrain_; }

 private:
  [[gnu::noinline]] void step_forces(State& state, const Inputs& inputs,
                                     double cornering_mps2) const;
  double step_brakes(State& state, const Inputs& inputs, double resistance_n) const;

  double step_s_;
  double steps_per_s_;
  long steps_per_forces_;
  double forces_step_s_;
  Powertrain powertrain_;
  Lag brakes_;
  double mass_kg_;
  double inverse_mass_;
  double drag_kg_per_m_;
  double rolling_n_;
  double pedal_force_n_;
  double grip_n_;
};

}  // namespace steertwin::models
