#pragma once

#include "firmware_core/ulc/ulc_codec.hpp"

namespace steertwin::firmware {

/// Turns a yaw rate or a curvature into a steering wheel angle, within caps that follow speed.
class YawControl {
 public:
  struct Config {
    float wheelbase_m = 2.916F;
    float steering_ratio = 16.7F;
    float understeer_rad_per_mps2 = 0.004F;
    float max_rate_degps = 500.0F;
    /// How slowly it learns the angle that its model does not explain.
    float trim_s = 0.8F;
  };

  YawControl(const Config& config, float max_angle_deg)
      : config_{config}, full_lock_deg_{max_angle_deg} {}

  /// Call once a cycle, steering or not. The limits must have their defaults filled in.
  void update(const VehicleData& vehicle, const UlcLimits& limits);

  [[nodiscard]] float angle_deg(const UlcCommand& command, const VehicleData& vehicle) const;
  [[nodiscard]] float max_angle_deg() const { return max_angle_deg_; }
  [[nodiscard]] float max_rate_degps() const { return max_rate_degps_; }

 private:
  [[nodiscard]] float model_angle_deg(float curvature_per_m, float speed_mps) const;

  Config config_;
  float full_lock_deg_;
  float max_angle_deg_ = 0.0F;
  float max_rate_degps_ = 0.0F;
  /// The wheel's angle, delayed about as much as the car's response to it.
  float lagged_angle_deg_ = 0.0F;
  float trim_deg_ = 0.0F;
};

}  // namespace steertwin::firmware
