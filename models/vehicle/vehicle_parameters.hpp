#pragma once

namespace steertwin::models {

struct VehicleParameters {
  double mass_kg = 2282;
  double yaw_inertia_kgm2 = 4743;
  double wheelbase_m = 2.916;
  /// The centre of gravity's distance behind the front axle, over the wheelbase.
  double cg_position = 0.44;
  double steering_ratio = 16.7;
  /// The steering angle at which the car goes straight.
  double steering_offset_deg = 0;
  double track_m = 1.65;
  double wheel_radius_m = 0.365;

  [[nodiscard]] double front_arm_m() const { return cg_position * wheelbase_m; }
  [[nodiscard]] double rear_arm_m() const { return (1 - cg_position) * wheelbase_m; }
};

/// Each figure is for a whole axle.
struct TyreParameters {
  double front_stiffness_n_per_rad = 150'000;
  double rear_stiffness_n_per_rad = 220'000;
  double front_grip = 0.85;
  double rear_grip = 0.95;
  /// The distance rolled while a side force builds up.
  double relaxation_length_m = 0.4;
  /// Of the carcass. It matters only near standstill, where rolling no longer damps it.
  double standstill_damping_ns_per_m = 25'000;
  double pneumatic_trail_m = 0.035;
  double caster_trail_m = 0.025;
  double jacking_nm_per_rad = 80;
  double scrub_torque_nm = 535;
  double scrub_stiffness_nm_per_rad = 10'000;
  /// The distance rolled while the tread's twist unwinds.
  double scrub_length_m = 0.15;
};

/// The steering of the road wheels that lateral acceleration adds, within the tyres' linear range.
[[nodiscard]] inline double understeer_rad_per_mps2(const VehicleParameters& vehicle,
                                                    const TyreParameters& tyres) {
  return vehicle.mass_kg * ((1 - vehicle.cg_position) / tyres.front_stiffness_n_per_rad -
                            vehicle.cg_position / tyres.rear_stiffness_n_per_rad);
}

/// Of a steady turn in that range: the path's curvature for each radian of the steering wheel.
[[nodiscard]] inline double curvature_per_m_rad(const VehicleParameters& vehicle,
                                                const TyreParameters& tyres, double speed_mps) {
  const double understeer_m = understeer_rad_per_mps2(vehicle, tyres) * speed_mps * speed_mps;
  return 1 / (vehicle.steering_ratio * (vehicle.wheelbase_m + understeer_m));
}

}  // namespace steertwin::models
