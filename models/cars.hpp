#pragma once

#include "models/plant.hpp"

namespace steertwin::models {

/// The defaults of each parameter struct are this car's.
inline Plant::Parameters jeep_grand_cherokee() {
  return {};
}

inline Plant::Parameters lincoln_aviator() {
  Plant::Parameters car;
  car.vehicle.mass_kg = 2237;
  car.vehicle.yaw_inertia_kgm2 = 5093;
  car.vehicle.wheelbase_m = 3.025;
  car.vehicle.steering_ratio = 16.8;
  car.column.end_stop_deg = 585;
  Powertrain::Parameters& powertrain = car.longitudinal.powertrain;
  powertrain.max_power_w = 260'000;
  powertrain.max_engine_torque_nm = 560;
  powertrain.final_drive = 3.31;
  powertrain.reverse_ratio = 4.87;
  powertrain.ratios = {4.7, 2.99, 2.15, 1.77, 1.52, 1.28, 1.0, 0.85, 0.69, 0.64};
  return car;
}

/// The petrol one of 2014 to 2019.
inline Plant::Parameters kia_soul() {
  Plant::Parameters car;
  car.vehicle = {.mass_kg = 1290,
                 .yaw_inertia_kgm2 = 2080,
                 .wheelbase_m = 2.57,
                 .cg_position = 0.4,
                 .steering_ratio = 15.7,
                 .track_m = 1.57,
                 .wheel_radius_m = 0.32};
  car.tyres.front_stiffness_n_per_rad = 95'000;
  car.tyres.rear_stiffness_n_per_rad = 120'000;
  car.tyres.standstill_damping_ns_per_m = 15'000;
  car.tyres.jacking_nm_per_rad = 50;
  car.tyres.scrub_torque_nm = 315;
  car.tyres.scrub_stiffness_nm_per_rad = 6000;
  car.column.end_stop_deg = 510;
  // A smaller wheel, and a motor on the column, behind a worm gear.
  car.column.wheel_inertia_kgm2 = 0.03;
  car.column.pinion_inertia_kgm2 = 0.3;
  car.column.pinion_damping_nms_per_rad = 2.5;
  car.column.pinion_friction_nm = 1.2;

  // OSCC's two curves, 2.42 V + 0.145 V and 2.39 V - 0.135 V for each of its units of torque.
  constexpr double kNmPerUnit = 0.6;
  car.sensor.centre_v = {2.42, 2.39};
  car.sensor.sensitivity_v_per_nm = 0.14 / kNmPerUnit;
  car.sensor.imbalance = 0.005 / 0.14;
  car.epas.parked_gain = 9;
  car.epas.highway_gain = 2.3;
  car.epas.max_assist_nm = 55;
  car.epas_monitor.latches = true;

  car.longitudinal.drag_area_m2 = 0.8;
  car.longitudinal.max_brake_torque_nm = 4200;
  Powertrain::Parameters& powertrain = car.longitudinal.powertrain;
  powertrain.max_power_w = 100'000;
  powertrain.max_force_n = 6500;
  powertrain.max_engine_torque_nm = 200;
  powertrain.engine_drag_nm = 9;
  powertrain.creep_force_n = 650;
  powertrain.final_drive = 3.4;
  powertrain.reverse_ratio = 3.44;
  powertrain.ratios = {4.4, 2.73, 1.83, 1.39, 1.0, 0.77};
  return car;
}

}  // namespace steertwin::models
