#pragma once

#include "models/steering/driver.hpp"

namespace steertwin::models {

/// The steering wheel and the pinion, joined by the torsion bar. The rack and the assist motor are
/// referred to the pinion.
class Column {
 public:
  struct Parameters {
    double wheel_inertia_kgm2 = 0.04;
    double wheel_damping_nms_per_rad = 0.072;
    double wheel_friction_nm = 0.06;
    double bar_stiffness_nm_per_rad = 115;
    double pinion_inertia_kgm2 = 0.219;
    double pinion_damping_nms_per_rad = 1.77;
    double pinion_friction_nm = 2;
    /// Static over sliding friction.
    double breakaway_ratio = 1.15;
    double end_stop_deg = 535;
    double end_stop_stiffness_nm_per_rad = 3000;
    double end_stop_damping_nms_per_rad = 25;
  };

  struct Body {
    double angle_rad = 0;
    double rate_radps = 0;
  };

  struct State {
    Body wheel;
    Body pinion;
  };

  Column(const Parameters& parameters, double step_s);

  /// What the torque sensor measures.
  [[nodiscard]] double bar_torque_nm(const State& state) const {
    return parameters_.bar_stiffness_nm_per_rad * (state.wheel.angle_rad - state.pinion.angle_rad);
  }

  /// Negative while the rack is clear of its stops.
  [[nodiscard]] double stop_depth_rad(const Body& pinion) const {
    return std::abs(pinion.angle_rad) - end_stop_rad_;
  }

  /// Moves both bodies on by half a step. A whole step is coast, accelerate, coast.
  void coast(State& state) const {
    state.wheel.angle_rad += state.wheel.rate_radps * half_step_s_;
    state.pinion.angle_rad += state.pinion.rate_radps * half_step_s_;
  }

  /// Changes both rates by a whole step. `pinion_torque_nm` is that of the motor and the tyres.
  void accelerate(State& state, const Hands& hands, double pinion_torque_nm) const;

 private:
  /// A body's inertia, damping and friction, over one step.
  struct Resistance {
    double kept_kgm2 = 0;
    double inverse_inertia = 0;
    double sliding_impulse_nms = 0;
    double breakaway_impulse_nms = 0;
  };

  [[nodiscard]] Resistance resistance(double inertia_kgm2, double damping_nms_per_rad,
                                      double friction_nm) const;
  [[nodiscard]] Resistance wheel_resistance(const Hands& hands) const;
  [[nodiscard]] double next_rate_radps(double rate_radps, double torque_nm,
                                       const Resistance& resistance) const;
  [[nodiscard]] double end_stop_torque_nm(const Body& pinion) const;

  Parameters parameters_;
  double step_s_;
  double half_step_s_;
  double end_stop_rad_;
  Resistance free_wheel_;
  Resistance pinion_;
};

}  // namespace steertwin::models
