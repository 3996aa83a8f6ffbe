#pragma once

#include "models/numerics.hpp"

namespace steertwin::models {

/// The car's electric power steering: boost curve, phase lead, and a motor that lags and saturates.
/// Its torques are referred to the pinion.
class Epas {
 public:
  struct Parameters {
    double dead_band_nm = 0.15;
    double parked_gain = 14;
    double highway_gain = 3.5;
    /// The speed at which the gain is halfway between the two.
    double gain_midpoint_mps = 8;
    double curvature_per_nm = 0.1;
    double lead_ms = 9;
    double lead_filter_ms = 0.8;
    double motor_lag_ms = 2.7;
    double max_assist_nm = 90;
    /// Full torque lasts up to the base rate, and falls linearly to nothing at the no-load rate.
    double base_rate_degps = 400;
    double no_load_rate_degps = 1500;
  };

  struct State {
    double lead_filter_nm = 0;
    double assist_nm = 0;
  };

  Epas(const Parameters& parameters, double step_s);

  /// The steady assist for a torque at the input, before the motor's limits.
  [[nodiscard]] double boost_nm(double sensed_nm, double speed_mps) const;

  /// Takes its inputs at the middle of the step, and returns the motor's torque there.
  double step(State& state, double sensed_nm, double speed_mps, double pinion_rate_radps) const;

 private:
  [[nodiscard]] double available_nm(double rate_along_torque_radps) const;

  Parameters parameters_;
  Lag lead_filter_;
  Lag motor_;
  double lead_ratio_;
  double fade_nm_per_degps_;
};

}  // namespace steertwin::models
