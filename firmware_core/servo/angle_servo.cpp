#include "firmware_core/servo/angle_servo.hpp"

namespace steertwin::firmware {
namespace {

/// For the estimate to recover after the sensor has saturated; over half a swing of the wheel.
constexpr int kRecoveryTicks = 80;
constexpr float kCatchUpDegps = 3.0F;

}  // namespace

AngleServo::AngleServo(const Config& config)
    : config_{config},
      trajectory_{config.trajectory},
      observer_{config.observer, config.calibration},
      tyre_load_{config.tyres},
      swing_baseline_nm_{config.swing_corner_ms},
      steady_torque_nm_{config.twist_trim_ms} {}

void AngleServo::observe(const Measurements& measured) {
  const SteeringCalibration& car = config_.calibration;
  const bool fresh_sample = measured.sample_interval_ms > 0.0F;
  if (fresh_sample || !started_) {
    speed_mps_ = measured.speed_mps;
    tyre_load_.measure(measured.yaw_rate_radps);
    boost_gain_ = car.boost_gain_at(speed_mps_);
  }
  column_torque_nm_ = measured.column_torque_nm;
  const float twist_deg = column_torque_nm_ * car.bar_compliance_deg_per_nm;
  const bool saturated = std::abs(column_torque_nm_) >= car.sensor_range_nm;
  blind_ticks_ = saturated ? kRecoveryTicks : std::max(blind_ticks_ - 1, 0);
  if (!started_) {
    observer_.restart(measured.angle_deg, twist_deg);
    tyre_load_.restart(measured.angle_deg, speed_mps_);
    stand_by();
    started_ = true;
    return;
  }

  const float assist_nm = car.within_motor_limit(
      car.assist_for(measured.epas_input_nm, boost_gain_), observer_.rate_degps());
  observer_.predict(assist_nm + column_torque_nm_ - planned_load_nm_, twist_deg);
  if (fresh_sample) {
    observer_.correct(measured.angle_deg, measured.sample_age_ms + car.angle_latency_ms,
                      measured.sample_interval_ms);
  }
}

void AngleServo::stand_by() {
  const float twist_deg = column_torque_nm_ * config_.calibration.bar_compliance_deg_per_nm;
  trajectory_.restart(observer_.angle_deg() + twist_deg, observer_.rate_degps());
  swing_baseline_nm_.reset(column_torque_nm_);
  steady_torque_nm_.reset(column_torque_nm_);
  planned_load_nm_ = tyre_load_.step(observer_.angle_deg(), observer_.rate_degps(), speed_mps_);
}

[[gnu::flatten]] float AngleServo::steer(const Demand& demand) {
  const SteeringCalibration& car = config_.calibration;
  if (blind_ticks_ > 0) {
    // Feedback could now feed the wheel's swing. It only carries the tyres' load until that ends.
    stand_by();
    return car.sensed_for(planned_load_nm_, boost_gain_);
  }

  const PinionPlan plan = plan_pinion(demand);
  const float error_deg = keep_plan_near_wheel(plan.angle_deg - observer_.angle_deg());
  const float assist_nm =
      feed_forward_nm(plan, error_deg) + feedback_nm(plan, error_deg, demand.max_rate_degps);
  return car.sensed_for(car.within_motor_limit(assist_nm, observer_.rate_degps()), boost_gain_);
}

// The pinion must lead the wheel by the twist whose torque moves the wheel as planned.
AngleServo::PinionPlan AngleServo::plan_pinion(const Demand& demand) {
  const SteeringCalibration& car = config_.calibration;
  const Trajectory::Point wheel = trajectory_.step(demand.angle_deg, demand.max_rate_degps);
  const auto bar_nm = [&car](float rate, float accel) {
    return car.wheel_damping_nm_per_degps * rate + car.wheel_inertia_nm_per_degps2 * accel;
  };
  const float planned_bar_nm = bar_nm(wheel.rate_degps, wheel.accel_degps2);
  const float unplanned_nm = column_torque_nm_ + planned_bar_nm;
  const float resisted_nm = steady_torque_nm_.update(demand.resist_driver ? unplanned_nm : 0.0F);

  const float compliance = car.bar_compliance_deg_per_nm;
  return {
      .angle_deg = wheel.angle_deg + compliance * (planned_bar_nm - resisted_nm),
      .rate_degps = wheel.rate_degps + compliance * bar_nm(wheel.accel_degps2, wheel.jerk_degps3),
      .accel_degps2 =
          wheel.accel_degps2 + compliance * bar_nm(wheel.jerk_degps3, wheel.snap_degps4),
      .unplanned_bar_nm = unplanned_nm};
}

float AngleServo::keep_plan_near_wheel(float lag_deg) {
  const float excess_nm = beyond(column_torque_nm_, config_.yield_torque_nm);
  trajectory_.shift(config_.yield_degps_per_nm * excess_nm * kTickS -
                    beyond(lag_deg, config_.leash_deg));
  return beyond(limit(lag_deg, config_.leash_deg), config_.dead_band_deg);
}

float AngleServo::feed_forward_nm(const PinionPlan& plan, float error_deg) {
  const SteeringCalibration& car = config_.calibration;
  // Friction opposes the way that it wants to go, which for a stuck pinion only the error shows.
  const float wanted_degps = plan.rate_degps + config_.unsticking_per_s * error_deg;
  planned_load_nm_ = tyre_load_.step(plan.angle_deg, plan.rate_degps, speed_mps_) +
                     car.friction_nm * limit(wanted_degps / config_.friction_rate_degps, 1.0F);
  return car.pinion_inertia_nm_per_degps2 * plan.accel_degps2 +
         car.pinion_damping_nm_per_degps * plan.rate_degps + planned_load_nm_ - column_torque_nm_;
}

float AngleServo::feedback_nm(const PinionPlan& plan, float error_deg, float max_rate_degps) {
  const float swing_nm = plan.unplanned_bar_nm - swing_baseline_nm_.update(plan.unplanned_bar_nm);
  const bool holding = std::abs(plan.rate_degps) < config_.friction_rate_degps;
  const float dead_band_nm = holding ? config_.swing_dead_band_nm : 0.0F;
  // A wheel that has fallen behind its plan may not catch up faster than the host allows.
  const float damping = config_.damping_nm_per_degps;
  const float fastest_degps = std::max(std::abs(plan.rate_degps), max_rate_degps + kCatchUpDegps);
  const float drive_nm = limit(damping * plan.rate_degps + config_.stiffness_nm_per_deg * error_deg,
                               damping * fastest_degps);
  return drive_nm - damping * observer_.rate_degps() +
         config_.swing_damping_gain * beyond(swing_nm, dead_band_nm) - observer_.disturbance_nm();
}

}  // namespace steertwin::firmware
