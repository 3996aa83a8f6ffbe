#include "sim/catalog/parameters.hpp"

namespace steertwin::sim {
namespace {

using source::kAssumed;

// No steering figures of these cars are public, so those from the literature are of other cars.
constexpr std::string_view kJournal = "assumed, after CJME 2020";
constexpr std::string_view kThesis = "assumed, after lka_thesis";
constexpr std::string_view kFittedToMkz = "assumed, to match MKZ hand torque";
constexpr std::string_view kVehicleData =
    "Dataspeed URDF (Jeep); press data (Aviator); assumed (Soul)";
constexpr std::string_view kUrdf = "Dataspeed URDF (Jeep); assumed";
constexpr std::string_view kOsccCurves = "OSCC firmware (Soul); assumed";
constexpr std::string_view kOpendbc = "opendbc; assumed (Soul)";

// clang-format off
void add_column(models::Column::Parameters& column, std::vector<Parameter>& list) {
  list.insert(list.end(), {
      {"steering.wheel_inertia_kgm2", &column.wheel_inertia_kgm2, "kg m^2", {0.005, 0.5}, kThesis,
       "Of the wheel and the column above the torsion bar"},
      {"steering.wheel_damping_nms_per_rad", &column.wheel_damping_nms_per_rad, "Nm s/rad", {0, 5},
       kAssumed, "Viscous, above the torsion bar"},
      {"steering.wheel_friction_nm", &column.wheel_friction_nm, "Nm", {0, 2}, kAssumed,
       "Sliding friction above the torsion bar"},
      {"steering.bar_stiffness_nm_per_rad", &column.bar_stiffness_nm_per_rad, "Nm/rad", {20, 1000},
       kJournal, "Of the torsion bar"},
      {"steering.pinion_inertia_kgm2", &column.pinion_inertia_kgm2, "kg m^2", {0.005, 5}, kJournal,
       "Of the motor and the rack, at the pinion"},
      {"steering.pinion_damping_nms_per_rad", &column.pinion_damping_nms_per_rad, "Nm s/rad",
       {0, 30}, kJournal, "Viscous, of the motor and the rack"},
      {"steering.pinion_friction_nm", &column.pinion_friction_nm, "Nm", {0, 20}, kAssumed,
       "Sliding friction of the rack and its gears"},
      {"steering.breakaway_ratio", &column.breakaway_ratio, "", {1, 2}, kAssumed,
       "Static over sliding friction"},
      {"steering.end_stop_deg", &column.end_stop_deg, "deg", {90, 720}, kAssumed,
       "Where the rack meets its stops"},
      {"steering.end_stop_stiffness_nm_per_rad", &column.end_stop_stiffness_nm_per_rad, "Nm/rad",
       {500, 100'000}, kAssumed, "Of those stops"},
      {"steering.end_stop_damping_nms_per_rad", &column.end_stop_damping_nms_per_rad, "Nm s/rad",
       {0, 200}, kAssumed, "Of those stops"},
  });
}

void add_assist(models::TorqueSensor& sensor, models::Epas::Parameters& epas,
                std::vector<Parameter>& list) {
  list.insert(list.end(), {
      {"sensor.sensitivity_v_per_nm", &sensor.sensitivity_v_per_nm, "V/Nm", {0.05, 1}, kAssumed,
       "The mean of the two torque channels'"},
      {"sensor.imbalance", &sensor.imbalance, "", {-0.2, 0.2}, kOsccCurves,
       "The share by which channel 1's is higher"},
      {"sensor.centre_1_v", &sensor.centre_v.front(), "V", {2, 3}, kOsccCurves,
       "Channel 1 with no torque"},
      {"sensor.centre_2_v", &sensor.centre_v.back(), "V", {2, 3}, kOsccCurves,
       "Channel 2 with no torque"},
      {"sensor.range_nm", &sensor.range_nm, "Nm", {2, 20}, kAssumed,
       "The torque at which the sensor saturates"},
      {"sensor.noise_v", &sensor.noise_v, "V", {0, 0.2}, kAssumed,
       "Standard deviation of each channel's noise"},
      {"epas.dead_band_nm", &epas.dead_band_nm, "Nm", {0, 2}, kFittedToMkz,
       "Torque that gets no assist"},
      {"epas.parked_gain", &epas.parked_gain, "", {0, 50}, kFittedToMkz,
       "The boost curve's first slope at standstill"},
      {"epas.highway_gain", &epas.highway_gain, "", {0, 50}, kFittedToMkz,
       "What that slope falls toward with speed"},
      {"epas.gain_midpoint_mps", &epas.gain_midpoint_mps, "m/s", {1, 50}, kFittedToMkz,
       "The speed at which it is halfway down"},
      {"epas.curvature_per_nm", &epas.curvature_per_nm, "1/Nm", {0, 1}, kFittedToMkz,
       "How much the boost curve steepens with torque"},
      {"epas.lead_ms", &epas.lead_ms, "ms", {0, 50}, kAssumed,
       "The phase lead that keeps the boosted column stable"},
      {"epas.lead_filter_ms", &epas.lead_filter_ms, "ms", {0.5, 20}, kAssumed,
       "The lag that bounds that lead"},
      {"epas.motor_lag_ms", &epas.motor_lag_ms, "ms", {0.5, 100}, kThesis,
       "Of the motor's current loop"},
      {"epas.max_assist_nm", &epas.max_assist_nm, "Nm", {0, 300}, kAssumed,
       "The motor's most torque, at the pinion"},
      {"epas.base_rate_degps", &epas.base_rate_degps, "deg/s", {0, 700}, kAssumed,
       "The steering rate above which that torque fades"},
      {"epas.no_load_rate_degps", &epas.no_load_rate_degps, "deg/s", {750, 5000}, kAssumed,
       "The steering rate at which it is gone"},
  });
}

void add_epas_monitor(models::EpasMonitor::Parameters& monitor, std::vector<Parameter>& list) {
  list.insert(list.end(), {
      {"epas.max_sum_error_v", &monitor.max_sum_error_v, "V", {0.05, 5}, kAssumed,
       "No assist while the channels' sum is this far from that of their centres"},
      {"epas.latches_faults", &monitor.latches, "", kFlag, "OSCC wiki (Soul); assumed",
       "Such a pair, or a jump, ends assist until the ignition is cycled"},
      {"epas.implausible_ms", &monitor.implausible_ms, "ms", {0, 10'000}, kAssumed,
       "How long the pair must last for that"},
      {"epas.max_jump_v", &monitor.max_jump_v, "V", {0.05, 5}, kAssumed,
       "The most that a channel may move in a millisecond"},
  });
}

void add_vehicle(models::VehicleParameters& vehicle, std::vector<Parameter>& list) {
  list.insert(list.end(), {
      {"vehicle.mass_kg", &vehicle.mass_kg, "kg", {500, 6000}, kVehicleData, "With its wheels"},
      {"vehicle.yaw_inertia_kgm2", &vehicle.yaw_inertia_kgm2, "kg m^2", {500, 20'000},
       "assumed, by opendbc's scaling", "About the vertical axis"},
      {"vehicle.wheelbase_m", &vehicle.wheelbase_m, "m", {1.5, 5}, kVehicleData,
       "Between the axles"},
      {"vehicle.cg_position", &vehicle.cg_position, "", {0.25, 0.75}, kOpendbc,
       "The centre of gravity's distance behind the front axle, over the wheelbase"},
      {"vehicle.steering_ratio", &vehicle.steering_ratio, "", {9, 30}, kOpendbc,
       "Pinion angle over road wheel angle"},
      {"vehicle.steering_offset_deg", &vehicle.steering_offset_deg, "deg", {-45, 45}, kAssumed,
       "The steering angle at which the car goes straight"},
      {"vehicle.track_m", &vehicle.track_m, "m", {1, 2.5}, kUrdf,
       "Between left and right wheels"},
      {"vehicle.wheel_radius_m", &vehicle.wheel_radius_m, "m", {0.2, 0.6},
       kUrdf, "Rolling"},
  });
}

void add_tyres(models::TyreParameters& tyres, std::vector<Parameter>& list) {
  constexpr Range kStiffness{20'000, 600'000};
  constexpr Range kGrip{0.05, 2};
  list.insert(list.end(), {
      {"tyres.front_stiffness_n_per_rad", &tyres.front_stiffness_n_per_rad, "N/rad", kStiffness,
       kAssumed, "Cornering stiffness of the front axle"},
      {"tyres.rear_stiffness_n_per_rad", &tyres.rear_stiffness_n_per_rad, "N/rad", kStiffness,
       kAssumed, "Cornering stiffness of the rear axle"},
      {"tyres.front_grip", &tyres.front_grip, "", kGrip, kAssumed,
       "The front axle's most side force, over its load"},
      {"tyres.rear_grip", &tyres.rear_grip, "", kGrip, kAssumed,
       "The rear axle's most side force, over its load"},
      {"tyres.relaxation_length_m", &tyres.relaxation_length_m, "m", {0.01, 3}, kAssumed,
       "The distance rolled while a side force builds up"},
      {"tyres.standstill_damping_ns_per_m", &tyres.standstill_damping_ns_per_m, "N s/m",
       {0, 100'000}, kAssumed, "Of an axle's carcasses, sideways"},
      {"tyres.pneumatic_trail_m", &tyres.pneumatic_trail_m, "m", {0, 0.1}, kAssumed,
       "At small slip"},
      {"tyres.caster_trail_m", &tyres.caster_trail_m, "m", {0, 0.1}, kAssumed,
       "Of the front suspension"},
      {"tyres.jacking_nm_per_rad", &tyres.jacking_nm_per_rad, "Nm/rad", {0, 2000}, kAssumed,
       "The moment about the kingpins from lifting the body"},
      {"tyres.scrub_torque_nm", &tyres.scrub_torque_nm, "Nm", {1, 2000},
       "assumed, after Automotive Chassis Engineering", "Twists both front tyres on the spot"},
      {"tyres.scrub_stiffness_nm_per_rad", &tyres.scrub_stiffness_nm_per_rad, "Nm/rad",
       {0, 50'000}, kAssumed, "Of both front tyres in twist"},
      {"tyres.scrub_length_m", &tyres.scrub_length_m, "m", {0.02, 1}, kAssumed,
       "The distance rolled while that twist unwinds"},
  });
}

void add_driver(models::DriverParameters& driver, std::vector<Parameter>& list) {
  list.insert(list.end(), {
      {"driver.arm_stiffness_nm_per_rad", &driver.arm_stiffness_nm_per_rad, "Nm/rad", {0, 300},
       kAssumed, "At full grip"},
      {"driver.arm_damping_nms_per_rad", &driver.arm_damping_nms_per_rad, "Nm s/rad", {0, 10},
       kAssumed, "At full grip"},
      {"driver.arm_inertia_kgm2", &driver.arm_inertia_kgm2, "kg m^2", {0, 0.5}, kAssumed,
       "At full grip"},
      {"driver.arm_strength_nm", &driver.arm_strength_nm, "Nm", {1, 100}, kAssumed,
       "The hardest that the arms pull, at full grip"},
  });
}
// clang-format on

}  // namespace

void add_plant_parameters(models::Plant::Parameters& plant, std::vector<Parameter>& list) {
  add_column(plant.column, list);
  add_assist(plant.sensor, plant.epas, list);
  add_epas_monitor(plant.epas_monitor, list);
  add_vehicle(plant.vehicle, list);
  add_tyres(plant.tyres, list);
  add_driver(plant.driver, list);
}

}  // namespace steertwin::sim
