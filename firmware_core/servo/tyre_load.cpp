#include "firmware_core/servo/tyre_load.hpp"

#include "firmware_core/blocks/filters.hpp"

namespace steertwin::firmware {
namespace {

/// Slip relaxes at least as if rolling this fast, so that the model comes to rest with the car.
constexpr float kMinRollingMps = 1.0F;
/// Above this the steps below would lose their stability.
constexpr float kMaxSpeedMps = 80.0F;

/// The car's body is slow, and needs a step only every few ticks.
constexpr int kBodyTicks = 4;
constexpr float kBodyStepS = kBodyTicks * kTickS;

struct Direction {
  float sine;
  float cosine;
};

/// Of a road wheel, which turns 0.6 rad at most.
Direction direction_of(float angle_rad) {
  const float squared = angle_rad * angle_rad;
  return {.sine = angle_rad * (1.0F - squared * (1.0F / 6.0F)),
          .cosine = 1.0F - squared * 0.49F};  // 0.5 would be 0.5% out at full lock
}

void integrate(float& state, float per_second) {
  state = flush_tiny(state + per_second * kBodyStepS);
}

}  // namespace

TyreLoad::TyreLoad(const Config& config)
    : config_{config},
      inverse_{.mass = 1.0F / config.mass_kg,
               .yaw_inertia = 1.0F / config.yaw_inertia_kgm2,
               .steering_ratio = 1.0F / config.steering_ratio,
               .front_grip = 1.0F / config.front_grip_n,
               .relaxation_length = 1.0F / config.relaxation_length_m,
               .scrub = 1.0F / config.scrub_nm,
               .scrub_length = 1.0F / config.scrub_length_m} {}

void TyreLoad::restart(float pinion_deg, float speed_mps) {
  const float wheelbase_m = config_.front_arm_m + config_.rear_arm_m;
  const float front_mass_kg = config_.mass_kg * config_.rear_arm_m / wheelbase_m;
  const float front_compliance = front_mass_kg / config_.front_stiffness_n_per_rad;
  const float rear_compliance =
      (config_.mass_kg - front_mass_kg) / config_.rear_stiffness_n_per_rad;
  const float rolling_mps = std::max(std::abs(speed_mps), kMinRollingMps);

  const auto [sine, cosine] = direction_of(pinion_deg * kRadPerDeg / config_.steering_ratio);
  const float understeer_m = (front_compliance - rear_compliance) * speed_mps * speed_mps;
  yaw_rate_radps_ = limit(speed_mps * sine / cosine / (wheelbase_m + understeer_m),
                          config_.front_grip_n / front_mass_kg / rolling_mps);
  front_slip_rad_ = front_compliance * speed_mps * yaw_rate_radps_;
  rear_slip_rad_ = rear_compliance * speed_mps * yaw_rate_radps_;
  lateral_speed_mps_ = config_.rear_arm_m * yaw_rate_radps_ - rolling_mps * rear_slip_rad_;
  ticks_ahead_ = 0;
  restarted_ = true;
}

void TyreLoad::measure(float yaw_rate_radps) {
  // A late sample and a round calibration explain this much.
  constexpr float kToleranceRadps = 0.05F;
  constexpr float kShare = 0.2F;
  yaw_rate_radps_ += kShare * beyond(yaw_rate_radps - yaw_rate_radps_, kToleranceRadps);
}

float TyreLoad::step(float pinion_deg, float pinion_degps, float speed_mps) {
  const float bounded_mps = limit(speed_mps, kMaxSpeedMps);
  if (ticks_ahead_ == 0) {
    const float midway_deg = pinion_deg + pinion_degps * (kBodyStepS - kTickS) / 2.0F;
    const float aligning_nm = step_aligning_nm(midway_deg, bounded_mps);
    aligning_nm_per_tick_ = restarted_ ? 0.0F : (aligning_nm - aligning_nm_) / kBodyTicks;
    aligning_nm_ = aligning_nm;
    ticks_ahead_ = kBodyTicks;
    restarted_ = false;
  }
  --ticks_ahead_;
  return aligning_nm_ - static_cast<float>(ticks_ahead_) * aligning_nm_per_tick_ +
         step_scrub_nm(pinion_degps, bounded_mps);
}

float TyreLoad::step_aligning_nm(float pinion_deg, float speed_mps) {
  const float road_wheel_rad = pinion_deg * kRadPerDeg * inverse_.steering_ratio;
  const auto [sine, cosine] = direction_of(road_wheel_rad);

  const float rolling_mps = std::max(std::abs(speed_mps), kMinRollingMps);
  const float front_sliding_mps =
      (lateral_speed_mps_ + config_.front_arm_m * yaw_rate_radps_) * cosine - speed_mps * sine;
  const float rear_sliding_mps = lateral_speed_mps_ - config_.rear_arm_m * yaw_rate_radps_;
  integrate(front_slip_rad_, -(front_sliding_mps + rolling_mps * cosine * front_slip_rad_) *
                                 inverse_.relaxation_length);
  integrate(rear_slip_rad_,
            -(rear_sliding_mps + rolling_mps * rear_slip_rad_) * inverse_.relaxation_length);

  const float linear_n = config_.front_stiffness_n_per_rad * front_slip_rad_;
  const float grip_used = linear_n * inverse_.front_grip;
  const float adhesion = 1.0F / (1.0F + grip_used * grip_used);
  // It gives way to rolling at about 1 m/s.
  const float standing = 1.0F / (1.0F + speed_mps * speed_mps);
  const float damping_ns_per_m = config_.standing_damping_ns_per_m * standing * standing;
  const float front_n = linear_n * std::sqrt(adhesion) - damping_ns_per_m * front_sliding_mps;
  const float rear_n = rear_force_n(speed_mps) - damping_ns_per_m * rear_sliding_mps;
  const float yaw_moment_nm = config_.front_arm_m * front_n * cosine - config_.rear_arm_m * rear_n;
  integrate(yaw_rate_radps_, yaw_moment_nm * inverse_.yaw_inertia);
  integrate(lateral_speed_mps_,
            (front_n * cosine + rear_n) * inverse_.mass - speed_mps * yaw_rate_radps_);

  const float pneumatic_m =
      std::copysign(config_.pneumatic_trail_m * adhesion * (1.0F - standing), speed_mps);
  const float kingpin_nm = front_n * (config_.caster_trail_m + pneumatic_m) +
                           config_.jacking_nm_per_rad * road_wheel_rad;
  return kingpin_nm * inverse_.steering_ratio;
}

// Going forward, the front axle runs out of grip first. A rear one that stays linear then keeps the
// model from spinning where a car on better tyres does not.
float TyreLoad::rear_force_n(float speed_mps) const {
  const float linear_n = config_.rear_stiffness_n_per_rad * rear_slip_rad_;
  if (speed_mps >= 0.0F) {
    return linear_n;
  }
  constexpr float kLeastShare = 0.2F;
  const float grip_used = linear_n / config_.rear_grip_n;
  return linear_n * std::max(1.0F / std::sqrt(1.0F + grip_used * grip_used), kLeastShare);
}

float TyreLoad::step_scrub_nm(float pinion_degps, float speed_mps) {
  const float windup_nm_per_s = config_.scrub_stiffness_nm_per_deg * pinion_degps;
  const float loss_per_s =
      std::abs(windup_nm_per_s) * inverse_.scrub + std::abs(speed_mps) * inverse_.scrub_length;
  scrub_nm_ = flush_tiny(scrub_nm_ + (windup_nm_per_s - loss_per_s * scrub_nm_) * kTickS);
  return scrub_nm_;
}

}  // namespace steertwin::firmware
