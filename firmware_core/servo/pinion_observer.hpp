#pragma once

#include "firmware_core/blocks/filters.hpp"
#include "firmware_core/servo/calibration.hpp"

namespace steertwin::firmware {

/// Estimates the pinion's angle and rate for every tick, from wheel angles that come late and only
/// every few ticks. It also estimates the load that the calibration does not explain, which is the
/// servo's integral action. That cannot wind up, as it is told the torque really applied.
class PinionObserver {
 public:
  struct Config {
    float motion_bandwidth_radps = 85.0F;
    float load_bandwidth_radps = 60.0F;
    /// A prediction this close to a sample lies within its resolution, and is left alone.
    float dead_zone_deg = 0.03F;
  };

  PinionObserver(const Config& config, const SteeringCalibration& calibration);

  /// Advances one tick. `torque_nm` is all that is known to act on the pinion but its own damping,
  /// and `twist_deg` is how far the wheel leads it.
  void predict(float torque_nm, float twist_deg);

  /// Takes a new sample of the wheel's angle, `age_ms` old and `interval_ms` after the last one.
  void correct(float wheel_angle_deg, float age_ms, float interval_ms);

  void restart(float wheel_angle_deg, float twist_deg);

  [[nodiscard]] float angle_deg() const { return angle_deg_; }
  [[nodiscard]] float rate_degps() const { return rate_degps_; }
  /// Positive if it pushes to the left.
  [[nodiscard]] float disturbance_nm() const { return disturbance_nm_; }

 private:
  static constexpr std::size_t kHistoryTicks = 32;

  [[nodiscard]] float past_wheel_angle_deg(float age_ms) const;

  Config config_;
  float inertia_nm_per_degps2_;
  float damping_nm_per_degps_;
  float angle_deg_ = 0.0F;
  float rate_degps_ = 0.0F;
  float disturbance_nm_ = 0.0F;
  float twist_deg_ = 0.0F;
  /// How far the wheel moved in each tick. Corrections of the angle thus reach into the past too.
  History<float, kHistoryTicks> wheel_steps_deg_;
};

}  // namespace steertwin::firmware
