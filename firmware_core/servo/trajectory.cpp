#include "firmware_core/servo/trajectory.hpp"

#include "firmware_core/blocks/filters.hpp"

namespace steertwin::firmware {
namespace {

/// Braking is planned a little under the limit, which leaves room to stay on the planned curve.
constexpr float kBrakingShare = 0.96F;
/// Far below the angle's resolution, and above a float's at full lock.
constexpr float kArrivedDeg = 0.002F;

}  // namespace

Trajectory::Trajectory(const Config& config)
    : config_{config},
      smoothing_gain_{1.0F / (config.smoothing_ms + 1.0F)},
      smoothing_per_s_{1000.0F / config.smoothing_ms} {}

void Trajectory::restart(float angle_deg, float rate_degps) {
  // At a steady rate, each lag trails its input by the rate times its time constant.
  const float lag_deg = rate_degps / smoothing_per_s_;
  smoothed_ = {.angle_deg = angle_deg, .rate_degps = rate_degps};
  half_smoothed_ = {.angle_deg = angle_deg + lag_deg, .rate_degps = rate_degps};
  profile_ = {.angle_deg = angle_deg + 2.0F * lag_deg, .rate_degps = rate_degps};
}

void Trajectory::shift(float offset_deg) {
  profile_.angle_deg += offset_deg;
  half_smoothed_.angle_deg += offset_deg;
  smoothed_.angle_deg += offset_deg;
}

Trajectory::Point Trajectory::step(float target_deg, float max_rate_degps) {
  step_profile(target_deg, max_rate_degps);
  smooth(half_smoothed_, profile_);
  smooth(smoothed_, half_smoothed_);

  // A lag's derivative is its input less its output, over its time constant.
  const float first_gap = profile_.accel_degps2 - half_smoothed_.accel_degps2;
  const float second_gap = half_smoothed_.accel_degps2 - smoothed_.accel_degps2;
  return {.angle_deg = smoothed_.angle_deg,
          .rate_degps = smoothed_.rate_degps,
          .accel_degps2 = smoothed_.accel_degps2,
          .jerk_degps3 = second_gap * smoothing_per_s_,
          .snap_degps4 = (first_gap - second_gap) * smoothing_per_s_ * smoothing_per_s_};
}

void Trajectory::step_profile(float target_deg, float max_rate_degps) {
  const float remaining_deg = target_deg - profile_.angle_deg;
  const float distance_deg = std::abs(remaining_deg) > kArrivedDeg ? std::abs(remaining_deg) : 0.0F;

  // The highest rate from which it can still stop: a parabola far out, and a line close in.
  const float braking_degps2 = kBrakingShare * config_.max_accel_degps2;
  const float knee_degps = braking_degps2 * config_.landing_ms * kTickS;
  const float stoppable_degps =
      std::sqrt(2.0F * braking_degps2 * distance_deg + knee_degps * knee_degps) - knee_degps;
  const float wanted_degps =
      std::copysign(std::min(stoppable_degps, max_rate_degps), remaining_deg);

  const float rate_degps = profile_.rate_degps;
  const bool speeding_up = (wanted_degps - rate_degps) * rate_degps > 0.0F;
  const float fade_degps2 = speeding_up ? config_.accel_fade_per_s * std::abs(rate_degps) : 0.0F;
  const float accel_limit_degps2 = std::max(config_.max_accel_degps2 - fade_degps2, 0.0F);

  profile_.rate_degps = move_toward(rate_degps, wanted_degps, accel_limit_degps2 * kTickS);
  profile_.accel_degps2 = (profile_.rate_degps - rate_degps) * (1.0F / kTickS);
  profile_.angle_deg += profile_.rate_degps * kTickS;
}

void Trajectory::smooth(Motion& output, const Motion& input) const {
  const auto follow = [this](float value, float toward) {
    return value + smoothing_gain_ * (toward - value);
  };
  output.angle_deg = follow(flush_tiny(output.angle_deg), input.angle_deg);
  output.rate_degps = follow(flush_tiny(output.rate_degps), input.rate_degps);
  output.accel_degps2 = follow(flush_tiny(output.accel_degps2), input.accel_degps2);
}

}  // namespace steertwin::firmware
