#include "firmware_core/ulc/yaw_control.hpp"

namespace steertwin::firmware {
namespace {

/// Slower than this, a yaw rate is steered as at this speed, so that the angle stays bounded.
constexpr float kMinSpeedMps = 0.2F;
/// Slower than this, the measured yaw rate says too little about the curvature.
constexpr float kMinTrimSpeedMps = 2.0F;
constexpr float kMaxTrimDeg = 20.0F;
constexpr float kMinRateDegps = 8.0F;
constexpr float kYawLagS = 0.1F;

}  // namespace

void YawControl::update(const VehicleData& vehicle, const UlcLimits& limits) {
  const float speed_mps = vehicle.speed_mps();
  const float rolling_mps = std::max(std::abs(speed_mps), kMinSpeedMps);
  const float tightest_per_m = limits.lateral_mps2 / (rolling_mps * rolling_mps);
  max_angle_deg_ = std::min(model_angle_deg(tightest_per_m, speed_mps), full_lock_deg_);
  const float rate_radps =
      config_.steering_ratio * config_.wheelbase_m * limits.angular_radps2 / rolling_mps;
  max_rate_degps_ =
      std::max(std::min(rate_radps / kRadPerDeg, config_.max_rate_degps), kMinRateDegps);

  // The trim comes from the measured angle, not from the command, so that no cap winds it up.
  lagged_angle_deg_ += (vehicle.steering_angle_deg() - lagged_angle_deg_) * (kUlcCycleS / kYawLagS);
  lagged_angle_deg_ = flush_tiny(lagged_angle_deg_);
  float unexplained_deg = 0.0F;
  if (rolling_mps > kMinTrimSpeedMps) {
    const float curvature_per_m = vehicle[CarSignal::yaw_rate] / speed_mps;
    unexplained_deg = lagged_angle_deg_ - model_angle_deg(curvature_per_m, speed_mps);
  }
  const float share = kUlcCycleS / (kUlcCycleS + config_.trim_s);
  trim_deg_ = flush_tiny(trim_deg_ + share * (limit(unexplained_deg, kMaxTrimDeg) - trim_deg_));
}

float YawControl::angle_deg(const UlcCommand& command, const VehicleData& vehicle) const {
  const float speed_mps = vehicle.speed_mps();
  float curvature_per_m = command.turn;
  if (!command.curvature_mode) {
    const float rolling_mps = std::max(std::abs(speed_mps), kMinSpeedMps);
    curvature_per_m = command.turn / (vehicle.backward() ? -rolling_mps : rolling_mps);
  }
  return limit(model_angle_deg(curvature_per_m, speed_mps) + trim_deg_, max_angle_deg_);
}

float YawControl::model_angle_deg(float curvature_per_m, float speed_mps) const {
  // In reverse the steered axle trails, and the car oversteers by as much.
  const float understeer_m = config_.understeer_rad_per_mps2 * speed_mps * std::abs(speed_mps);
  const float length_m = std::max(config_.wheelbase_m + understeer_m, config_.wheelbase_m / 4.0F);
  return config_.steering_ratio * arctangent(curvature_per_m * length_m) / kRadPerDeg;
}

}  // namespace steertwin::firmware
