#include "models/steering/column.hpp"

#include <algorithm>
#include <cmath>

#include "models/numerics.hpp"

namespace steertwin::models {

Column::Column(const Parameters& parameters, double step_s)
    : parameters_{parameters},
      step_s_{step_s},
      half_step_s_{step_s / 2},
      end_stop_rad_{parameters.end_stop_deg * kRadPerDeg},
      free_wheel_{wheel_resistance({})},
      pinion_{resistance(parameters.pinion_inertia_kgm2, parameters.pinion_damping_nms_per_rad,
                         parameters.pinion_friction_nm)} {}

void Column::accelerate(State& state, const Hands& hands, double pinion_torque_nm) const {
  const double bar_nm = bar_torque_nm(state);
  const bool gripped = hands.inertia_kgm2 > 0 || hands.damping_nms_per_rad > 0;
  state.wheel.rate_radps = next_rate_radps(state.wheel.rate_radps, hands.torque_nm - bar_nm,
                                           gripped ? wheel_resistance(hands) : free_wheel_);

  const double torque_nm = bar_nm + end_stop_torque_nm(state.pinion) + pinion_torque_nm;
  state.pinion.rate_radps = next_rate_radps(state.pinion.rate_radps, torque_nm, pinion_);
}

Column::Resistance Column::resistance(double inertia_kgm2, double damping_nms_per_rad,
                                      double friction_nm) const {
  const double half_damping = damping_nms_per_rad * half_step_s_;
  const double sliding_nms =
      friction_nm * step_s_ + kTiny;  // so that even a free body comes to rest
  return {.kept_kgm2 = inertia_kgm2 - half_damping,
          .inverse_inertia = 1 / (inertia_kgm2 + half_damping),
          .sliding_impulse_nms = sliding_nms,
          .breakaway_impulse_nms = parameters_.breakaway_ratio * sliding_nms};
}

Column::Resistance Column::wheel_resistance(const Hands& hands) const {
  return resistance(parameters_.wheel_inertia_kgm2 + hands.inertia_kgm2,
                    parameters_.wheel_damping_nms_per_rad + hands.damping_nms_per_rad,
                    parameters_.wheel_friction_nm);
}

// Friction acts as an impulse that may stop a body but never reverse it. So a body truly sticks,
// with no creep and no stiff spring to limit the step.
double Column::next_rate_radps(double rate_radps, double torque_nm,
                               const Resistance& resistance) const {
  const double momentum = resistance.kept_kgm2 * rate_radps + torque_nm * step_s_;
  const double sliding_nms = resistance.sliding_impulse_nms;
  const double holding_nms = rate_radps == 0 ? resistance.breakaway_impulse_nms : sliding_nms;
  if (std::abs(momentum) <= holding_nms) {
    return 0;
  }
  return (momentum - std::copysign(sliding_nms, momentum)) * resistance.inverse_inertia;
}

double Column::end_stop_torque_nm(const Body& pinion) const {
  const double depth_rad = stop_depth_rad(pinion);
  if (depth_rad <= 0) [[likely]] {
    return 0;
  }
  const double side = std::copysign(1.0, pinion.angle_rad);
  const double push_nm = parameters_.end_stop_stiffness_nm_per_rad * depth_rad +
                         parameters_.end_stop_damping_nms_per_rad * side * pinion.rate_radps;
  return -side * std::max(push_nm, 0.0);  // a stop cannot pull
}

}  // namespace steertwin::models
