#include "firmware_core/ulc/speed_control.hpp"

namespace steertwin::firmware {
namespace {

constexpr float kTightWithinMps = 0.1F;
constexpr float kLooseBeyondMps = 0.5F;
/// The reference waits for a car that is this far behind where it should be.
constexpr float kMaxLeadMps = 0.3F;
constexpr float kStandingMps = 0.02F;
/// The last of a stop takes no less, so that it ends.
constexpr float kMinStoppingMps2 = 0.15F;
constexpr float kMaxIntegralMps2 = 1.0F;
/// Enough for the drag of a tight turn, and too little to overshoot by much if a pedal was dead.
constexpr float kMaxStalledMps2 = 0.4F;

/// Positive uphill. An accelerometer feels it on top of the acceleration over the ground.
float grade_mps2(const VehicleData& vehicle) {
  return vehicle[CarSignal::accel_forward] - vehicle[CarSignal::accel_over_ground];
}

float direction_of(const VehicleData& vehicle) {
  return vehicle.backward() ? -1.0F : 1.0F;
}

}  // namespace

void SpeedControl::stand_by(const VehicleData& vehicle) {
  reference_mps_ = vehicle.speed_mps();
  reference_mps2_ = 0.0F;
  expected_mps_ = reference_mps_;
  integral_mps2_ = 0.0F;
  tight_ = false;
  pedals_ = {};
}

SpeedControl::Pedals SpeedControl::step(float target_mps, const UlcLimits& limits,
                                        const VehicleData& vehicle) {
  const float speed_mps = vehicle.speed_mps();
  move_reference(target_mps, limits, speed_mps);
  const float lag_s = pedals_.decel_mps2 > 0.0F ? config_.brake_lag_s : config_.engine_lag_s;
  expected_mps_ = flush_tiny(expected_mps_ +
                             (reference_mps_ - expected_mps_) * kUlcCycleS / (kUlcCycleS + lag_s));

  const bool stopping = target_mps == 0.0F && reference_mps_ == 0.0F;
  if (stopping && std::abs(speed_mps) < kStandingMps) {
    integral_mps2_ = 0.0F;
    pedals_ = {.decel_mps2 = config_.hold_decel_mps2 + std::abs(grade_mps2(vehicle))};
    return pedals_;
  }

  // From here on, positive is the way that it is going.
  const float way =
      reference_mps_ == 0.0F ? direction_of(vehicle) : std::copysign(1.0F, reference_mps_);
  const float error_mps = way * (expected_mps_ - speed_mps);
  const float wanted_mps2 = way * reference_mps2_ + config_.gain_per_s * error_mps;
  const float highest_mps2 = stopping ? -kMinStoppingMps2 : limits.accel_mps2;
  const float allowed_mps2 = std::max(std::min(wanted_mps2, highest_mps2), -limits.decel_mps2);
  pedals_ = pedals_for(allowed_mps2 + integral_mps2_ + way * grade_mps2(vehicle), vehicle);

  // It integrates only near the reference and within its limits, so that it cannot wind up.
  // It may always unwind, or what it learnt on the throttle would weaken a gentle stop.
  const bool unhindered = allowed_mps2 == wanted_mps2 && pedals_.throttle < 1.0F;
  const bool unwinding = error_mps * integral_mps2_ < 0.0F;
  // A load as large as a gentle limit would otherwise keep the car off its target for good.
  const bool stalled = !stopping && reference_mps_ == target_mps && pedals_.throttle < 1.0F &&
                       std::abs(integral_mps2_) < kMaxStalledMps2 &&
                       way * vehicle[CarSignal::accel_over_ground] * allowed_mps2 <
                           0.5F * allowed_mps2 * allowed_mps2;
  if (unwinding || stalled || (unhindered && std::abs(error_mps) < kMaxLeadMps)) {
    integral_mps2_ += config_.integral_per_s2 * error_mps * kUlcCycleS;
    integral_mps2_ = limit(flush_tiny(integral_mps2_), kMaxIntegralMps2);
  }
  return pedals_;
}

void SpeedControl::move_reference(float target_mps, const UlcLimits& limits, float speed_mps) {
  const float remaining_mps = target_mps - reference_mps_;
  const bool speeding_up = remaining_mps * reference_mps_ >= 0.0F;
  const bool car_lags =
      (expected_mps_ - speed_mps) * std::copysign(1.0F, remaining_mps) > kMaxLeadMps;
  // The most from which it can still level off on the target, at half the jerk that it may use.
  const float levelling_mps2 = std::sqrt(config_.jerk_mps3 * std::abs(remaining_mps));
  const float limit_mps2 = speeding_up ? limits.accel_mps2 : limits.decel_mps2;
  const float wanted_mps2 = car_lags ? 0.0F : std::min(limit_mps2, levelling_mps2);
  reference_mps2_ = move_toward(reference_mps2_, std::copysign(wanted_mps2, remaining_mps),
                                config_.jerk_mps3 * kUlcCycleS);

  const float step_mps = reference_mps2_ * kUlcCycleS;
  if (step_mps * remaining_mps >= 0.0F && std::abs(step_mps) >= std::abs(remaining_mps)) {
    reference_mps_ = target_mps;
    reference_mps2_ = remaining_mps / kUlcCycleS;
  } else {
    reference_mps_ += step_mps;
  }
  tight_ = std::abs(target_mps - reference_mps_) <= (tight_ ? kLooseBeyondMps : kTightWithinMps);
}

SpeedControl::Pedals SpeedControl::pedals_for(float accel_mps2, const VehicleData& vehicle) const {
  const float speed_mps = std::abs(vehicle.speed_mps());
  const float coasting_mps2 = interpolate(config_.coasting_mps2, speed_mps);
  if (accel_mps2 < coasting_mps2) {
    // The car's brake controller allows for drag by itself, but not for creep.
    return {.decel_mps2 = std::max(coasting_mps2, 0.0F) - accel_mps2};
  }
  // Throttle in a gear that points the other way would do the opposite.
  const bool in_gear = vehicle.gear == vehicle.selected_gear && vehicle.gear != Gear::park &&
                       vehicle.gear != Gear::neutral;
  const float way = reference_mps_ == 0.0F ? direction_of(vehicle) : reference_mps_;
  if (!in_gear || (vehicle.gear == Gear::reverse) != (way < 0.0F)) {
    return {};
  }
  const float available_mps2 =
      std::min(config_.max_accel_mps2, config_.power_w_per_kg / std::max(speed_mps, 1.0F));
  return {.throttle = std::min((accel_mps2 - coasting_mps2) / available_mps2, 1.0F)};
}

}  // namespace steertwin::firmware
