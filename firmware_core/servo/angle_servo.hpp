#pragma once

#include "firmware_core/blocks/filters.hpp"
#include "firmware_core/servo/calibration.hpp"
#include "firmware_core/servo/pinion_observer.hpp"
#include "firmware_core/servo/trajectory.hpp"
#include "firmware_core/servo/tyre_load.hpp"

namespace steertwin::firmware {

/// Turns the wheel to an angle by choosing the torque that the EPAS is shown.
///
/// The motor acts on the pinion, and the wheel hangs from it on the torsion bar. So the servo plans
/// the wheel's motion, works out the pinion's motion and torque that produce it, and closes the
/// loop around the pinion. Call `observe` in every tick, then either `steer` or `stand_by`.
class AngleServo {
 public:
  struct Config {
    Trajectory::Config trajectory;
    PinionObserver::Config observer;
    SteeringCalibration calibration;
    TyreLoad::Config tyres;
    float stiffness_nm_per_deg = 2.05F;
    float damping_nm_per_degps = 0.23F;
    /// Smaller errors are left to stand, or it would hunt against the rack's static friction.
    float dead_band_deg = 0.03F;
    /// The pinion yields to unplanned swings of the wheel, and so damps them.
    float swing_damping_gain = 14.0F;
    float swing_corner_ms = 35.0F;
    /// While it holds an angle, a hand that leans on the wheel is no swing.
    float swing_dead_band_nm = 0.19F;
    /// How slowly it makes up for the twist of a steady torque on the wheel.
    float twist_trim_ms = 200.0F;
    /// The plan never gets further than this from the wheel.
    float leash_deg = 12.0F;
    /// Past this column torque the plan gives way. That keeps the sensor out of saturation, where
    /// the pinion's angle would be unknown and the loop unstable.
    float yield_torque_nm = 6.0F;
    float yield_degps_per_nm = 550.0F;
    /// The rate over which the friction's feed-forward builds up.
    float friction_rate_degps = 5.0F;
    /// The rate that an error counts as, toward that.
    float unsticking_per_s = 11.0F;
  };

  struct Measurements {
    float column_torque_nm = 0.0F;
    /// What the EPAS was given in the last tick, by the sensor or by the module.
    float epas_input_nm = 0.0F;
    float angle_deg = 0.0F;
    float speed_mps = 0.0F;
    float yaw_rate_radps = 0.0F;
    /// Since the previous sample of angle and speed; zero if this tick brought no new one.
    float sample_interval_ms = 0.0F;
    /// Since the latest sample arrived.
    float sample_age_ms = 0.0F;
  };

  struct Demand {
    float angle_deg = 0.0F;
    float max_rate_degps = 0.0F;
    /// Normally it holds the pinion, and so the car's path, and lets a hand twist the torsion bar:
    /// pushing back would add to the torque that decides an override. With this, it holds the
    /// wheel.
    bool resist_driver = false;
  };

  explicit AngleServo(const Config& config);

  void observe(const Measurements& measured);

  /// The next `observe` starts its estimates afresh, as after a gap in the samples.
  void restart() { started_ = false; }

  /// Keeps the plan on the wheel, so that steering can start from there without a bump.
  void stand_by();

  /// Returns the torque to show the EPAS.
  float steer(const Demand& demand);

 private:
  struct PinionPlan {
    float angle_deg = 0.0F;
    float rate_degps = 0.0F;
    float accel_degps2 = 0.0F;
    /// The part of the column torque that the wheel's planned motion does not explain.
    float unplanned_bar_nm = 0.0F;
  };

  PinionPlan plan_pinion(const Demand& demand);
  /// Returns the error to act on.
  float keep_plan_near_wheel(float lag_deg);
  float feed_forward_nm(const PinionPlan& plan, float error_deg);
  float feedback_nm(const PinionPlan& plan, float error_deg, float max_rate_degps);

  Config config_;
  Trajectory trajectory_;
  PinionObserver observer_;
  TyreLoad tyre_load_;
  LowPass swing_baseline_nm_;
  LowPass steady_torque_nm_;
  float speed_mps_ = 0.0F;
  float boost_gain_ = 0.0F;
  float column_torque_nm_ = 0.0F;
  /// Of the tyres and friction, as planned in the last tick.
  float planned_load_nm_ = 0.0F;
  /// Counts down once the sensor shows the bar's twist again.
  int blind_ticks_ = 0;
  bool started_ = false;
};

}  // namespace steertwin::firmware
