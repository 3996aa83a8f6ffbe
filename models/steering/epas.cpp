#include "models/steering/epas.hpp"

#include <algorithm>
#include <cmath>

namespace steertwin::models {

Epas::Epas(const Parameters& parameters, double step_s)
    : parameters_{parameters},
      lead_filter_{parameters.lead_filter_ms / 1000, step_s},
      motor_{parameters.motor_lag_ms / 1000, step_s},
      lead_ratio_{parameters.lead_ms / parameters.lead_filter_ms},
      fade_nm_per_degps_{parameters.max_assist_nm /
                         (parameters.no_load_rate_degps - parameters.base_rate_degps)} {}

double Epas::boost_nm(double sensed_nm, double speed_mps) const {
  const double midpoint_squared = parameters_.gain_midpoint_mps * parameters_.gain_midpoint_mps;
  const double parked_share = midpoint_squared / (midpoint_squared + speed_mps * speed_mps);
  const double gain = parameters_.highway_gain +
                      parked_share * (parameters_.parked_gain - parameters_.highway_gain);
  const double excess_nm =
      std::max(std::abs(sensed_nm), parameters_.dead_band_nm) - parameters_.dead_band_nm;
  const double boost = gain * excess_nm * (1 + parameters_.curvature_per_nm * excess_nm);
  return std::copysign(std::min(boost, parameters_.max_assist_nm), sensed_nm);
}

double Epas::step(State& state, double sensed_nm, double speed_mps,
                  double pinion_rate_radps) const {
  // Without the lead, the motor's lag would make the boosted column oscillate.
  const double wanted_nm = boost_nm(sensed_nm, speed_mps);
  const double filtered_nm = lead_filter_.step(state.lead_filter_nm, wanted_nm);
  const double demand_nm = filtered_nm + lead_ratio_ * (wanted_nm - filtered_nm);

  // The motor's torque fades only with a rate that goes the same way.
  const double side = std::copysign(1.0, demand_nm);
  const double limited_nm =
      side * std::min(std::abs(demand_nm), available_nm(side * pinion_rate_radps));
  return motor_.step(state.assist_nm, limited_nm);
}

double Epas::available_nm(double rate_along_torque_radps) const {
  const double headroom_degps =
      parameters_.no_load_rate_degps - rate_along_torque_radps * kDegPerRad;
  return std::clamp(fade_nm_per_degps_ * headroom_degps, 0.0, parameters_.max_assist_nm);
}

}  // namespace steertwin::models
