#pragma once

namespace steertwin::firmware {

/// Predicts the tyres' load on the pinion from its planned motion, for feed-forward. The load keeps
/// changing for half a second after the wheel stops, while the car's body settles, and feedback on
/// a late angle is too slow to hide that. This is a plain bicycle model, plus tread twist.
class TyreLoad {
 public:
  /// Round figures for a large SUV.
  struct Config {
    float mass_kg = 2260.0F;
    float yaw_inertia_kgm2 = 4900.0F;
    float front_arm_m = 1.3F;
    float rear_arm_m = 1.65F;
    float steering_ratio = 16.7F;
    float front_stiffness_n_per_rad = 150'000.0F;
    float rear_stiffness_n_per_rad = 210'000.0F;
    float front_grip_n = 10'500.0F;
    float rear_grip_n = 9300.0F;
    float relaxation_length_m = 0.4F;
    /// Of each axle. Without it the model would rock on its tyres long after the car has stopped.
    float standing_damping_ns_per_m = 25'000.0F;
    float caster_trail_m = 0.025F;
    float pneumatic_trail_m = 0.035F;
    float jacking_nm_per_rad = 80.0F;
    // These three are referred to the pinion.
    float scrub_nm = 32.0F;
    float scrub_stiffness_nm_per_deg = 0.7F;
    float scrub_length_m = 0.15F;
  };

  explicit TyreLoad(const Config& config);

  /// Takes the car to have been cornering steadily.
  void restart(float pinion_deg, float speed_mps);

  /// Takes each sample of the car, which keeps the model with it through a slide.
  void measure(float yaw_rate_radps);

  /// Advances one tick, and returns the torque that holds the load.
  float step(float pinion_deg, float pinion_degps, float speed_mps);

 private:
  [[gnu::noinline]] float step_aligning_nm(float pinion_deg, float speed_mps);
  [[nodiscard]] float rear_force_n(float speed_mps) const;
  float step_scrub_nm(float pinion_degps, float speed_mps);

  /// A division takes a Cortex-M4 fourteen times as long as a multiplication.
  struct Inverses {
    float mass;
    float yaw_inertia;
    float steering_ratio;
    float front_grip;
    float relaxation_length;
    float scrub;
    float scrub_length;
  };

  Config config_;
  Inverses inverse_;
  float lateral_speed_mps_ = 0.0F;
  float yaw_rate_radps_ = 0.0F;
  float front_slip_rad_ = 0.0F;
  float rear_slip_rad_ = 0.0F;
  float scrub_nm_ = 0.0F;
  /// The body's model runs ahead, and the ticks between its steps are interpolated.
  int ticks_ahead_ = 0;
  float aligning_nm_ = 0.0F;
  float aligning_nm_per_tick_ = 0.0F;
  bool restarted_ = true;
};

}  // namespace steertwin::firmware
