#include "firmware_core/servo/calibration.hpp"

namespace steertwin::firmware {

float SteeringCalibration::boost_gain_at(float speed_mps) const {
  const float stretch = (parked_gain - highway_gain) / (kNominalParkedGain - kNominalHighwayGain);
  const float nominal = interpolate(nominal_gains, std::abs(speed_mps));
  return highway_gain + stretch * (nominal - kNominalHighwayGain);
}

float SteeringCalibration::assist_for(float sensed_nm, float boost_gain) const {
  const float excess_nm = std::max(std::abs(sensed_nm), boost_dead_band_nm) - boost_dead_band_nm;
  const float assist_nm = boost_gain * excess_nm * (1.0F + boost_curvature_per_nm * excess_nm);
  return std::copysign(assist_nm, sensed_nm);
}

float SteeringCalibration::sensed_for(float assist_nm, float boost_gain) const {
  // The quadratic's root, in the form that also holds for no curvature.
  const float magnitude_nm = std::abs(assist_nm);
  const float root =
      std::sqrt(boost_gain * (boost_gain + 4.0F * boost_curvature_per_nm * magnitude_nm));
  const float excess_nm = 2.0F * magnitude_nm / (boost_gain + root);
  // A steep ramp across the dead band, not a jump, so that the output is quiet around zero.
  constexpr float kDeadBandSlope = 10.0F;
  const float dead_band_nm = std::min(kDeadBandSlope * excess_nm, boost_dead_band_nm);
  return std::copysign(dead_band_nm + excess_nm, assist_nm);
}

float SteeringCalibration::within_motor_limit(float assist_nm, float rate_degps) const {
  const float rate_along_degps = std::copysign(1.0F, assist_nm) * rate_degps;
  const float available_nm = assist_fade_nm_per_degps * (no_load_rate_degps - rate_along_degps);
  return limit(assist_nm, std::clamp(available_nm, 0.0F, max_assist_nm));
}

}  // namespace steertwin::firmware
