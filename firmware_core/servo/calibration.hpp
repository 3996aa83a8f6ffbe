#pragma once

#include <array>

#include "firmware_core/blocks/filters.hpp"

namespace steertwin::firmware {

/// What the servo believes about the car's steering, in round figures as a calibration drive would
/// give them. Feedback makes up for the rest. Torques are referred to the pinion.
struct SteeringCalibration {
  float wheel_inertia_nm_per_degps2 = 0.04F * kRadPerDeg;
  float wheel_damping_nm_per_degps = 0.07F * kRadPerDeg;
  float bar_compliance_deg_per_nm = 0.5F;
  float pinion_inertia_nm_per_degps2 = 0.22F * kRadPerDeg;
  float pinion_damping_nm_per_degps = 1.8F * kRadPerDeg;
  float friction_nm = 2.1F;

  /// Just under where the torque sensor saturates.
  float sensor_range_nm = 7.9F;

  float boost_dead_band_nm = 0.15F;
  float boost_curvature_per_nm = 0.1F;
  float max_assist_nm = 90.0F;
  /// The motor's torque falls toward nothing at this rate.
  float no_load_rate_degps = 1500.0F;
  float assist_fade_nm_per_degps = 0.08F;

  /// From the wheel's being at an angle to the sample's arrival.
  float angle_latency_ms = 4.4F;

  static constexpr float kNominalParkedGain = 14.0F;
  static constexpr float kNominalHighwayGain = 3.5F;
  /// Against road speed in m/s, of an EPAS with those two gains.
  std::array<Breakpoint, 8> nominal_gains{{
      {0.0F, 14.0F},
      {3.0F, 12.7F},
      {6.0F, 10.2F},
      {10.0F, 7.6F},
      {15.0F, 5.8F},
      {20.0F, 5.0F},
      {30.0F, 4.2F},
      {60.0F, 3.7F},
  }};
  /// This car's, to which that curve is stretched.
  float parked_gain = kNominalParkedGain;
  float highway_gain = kNominalHighwayGain;

  /// The boost curve's first slope, the same forward and in reverse.
  [[nodiscard]] float boost_gain_at(float speed_mps) const;

  /// The assist that the EPAS gives for a torque at its input, and the inverse.
  [[nodiscard]] float assist_for(float sensed_nm, float boost_gain) const;
  [[nodiscard]] float sensed_for(float assist_nm, float boost_gain) const;

  /// Cuts an assist down to what the motor can give at this rate.
  [[nodiscard]] float within_motor_limit(float assist_nm, float rate_degps) const;
};

}  // namespace steertwin::firmware
