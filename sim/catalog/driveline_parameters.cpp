#include "sim/catalog/parameters.hpp"

namespace steertwin::sim {
namespace {

using source::kAssumed;
using source::kDatasheet;

// clang-format off
void add_longitudinal(models::Longitudinal::Parameters& car, std::vector<Parameter>& list) {
  models::Powertrain::Parameters& drive = car.powertrain;
  list.insert(list.end(), {
      {"vehicle.drag_area_m2", &car.drag_area_m2, "m^2", {0, 5}, kAssumed, "Drag coefficient times area"},
      {"vehicle.rolling_coefficient", &car.rolling_coefficient, "", {0, 0.1}, kAssumed,
       "Rolling resistance over weight"},
      {"vehicle.max_brake_torque_nm", &car.max_brake_torque_nm, "Nm", {1000, 20'000}, kAssumed,
       "Of all wheels, at full pedal"},
      {"vehicle.brake_lag_ms", &car.brake_lag_ms, "ms", {1, 2000}, kAssumed, "Of the brakes' force"},
      {"engine.max_power_w", &drive.max_power_w, "W", {10'000, 1'000'000}, kAssumed, "At the wheels"},
      {"engine.max_force_n", &drive.max_force_n, "N", {1000, 50'000}, kAssumed,
       "What full throttle asks for at low speed"},
      {"engine.max_torque_nm", &drive.max_engine_torque_nm, "Nm", {50, 2000}, kAssumed, "At the crank"},
      {"engine.drag_nm", &drive.engine_drag_nm, "Nm", {0, 200}, kAssumed, "With the pedal released"},
      {"engine.lag_ms", &drive.engine_lag_ms, "ms", {1, 3000}, kAssumed, "Of the drive's force"},
      {"engine.idle_rpm", &drive.idle_rpm, "rpm", {300, 1500}, kAssumed, "At a standstill"},
      {"gearbox.creep_force_n", &drive.creep_force_n, "N", {0, 5000}, kAssumed,
       "At a standstill in gear"},
      {"gearbox.creep_speed_mps", &drive.creep_speed_mps, "m/s", {0.2, 5}, kAssumed,
       "Where that force has fallen to nothing"},
      {"gearbox.cruise_rpm", &drive.cruise_rpm, "rpm", {800, 3000}, kAssumed,
       "It shifts up once the next gear would turn this fast"},
      {"gearbox.full_throttle_rpm", &drive.full_throttle_rpm, "rpm", {3000, 8000}, kAssumed,
       "The same at full throttle"},
      {"gearbox.shift_time_ms", &drive.shift_time_ms, "ms", {1, 3000}, kAssumed,
       "Between park, reverse, neutral and drive"},
      {"gearbox.final_drive", &drive.final_drive, "", {1, 12}, kAssumed, "Ratio"},
      {"gearbox.reverse_ratio", &drive.reverse_ratio, "", {0.3, 8}, kAssumed, "Ratio"},
  });
  constexpr std::array<std::string_view, models::Powertrain::kMaxGears> kNames{
      "gearbox.ratio_1", "gearbox.ratio_2", "gearbox.ratio_3", "gearbox.ratio_4", "gearbox.ratio_5",
      "gearbox.ratio_6", "gearbox.ratio_7", "gearbox.ratio_8", "gearbox.ratio_9", "gearbox.ratio_10"};
  for (std::size_t gear = 0; gear < kNames.size(); ++gear) {
    list.push_back({kNames[gear], &drive.ratios[gear], "", {gear == 0 ? 0.3 : 0, 8}, kAssumed,
                    "Falling; a zero ends the list"});
  }
}

void add_instruments(RigConfig& config, std::vector<Parameter>& list) {
  Instruments::Config& gauges = config.instruments;
  models::AngleCalibration::Parameters& calibration = config.calibration;
  list.insert(list.end(), {
      {"vehicle.vin", std::span{gauges.vin}, "", {}, kAssumed, "In the licence pages"},
      {"vehicle.vin_delay_ms", &gauges.vin_delay_ms, "ms", {0, 1e9}, kAssumed, "Until the car sends it"},
      {"vehicle.counts_per_revolution", &gauges.counts_per_revolution, "", {1, 1000}, kDatasheet,
       "Of each wheel's position"},
      {"vehicle.roll_rad_per_mps2", &gauges.roll_rad_per_mps2, "rad s^2/m", {0, 0.05}, kAssumed,
       "The body's lean in a turn"},
      {"vehicle.brake_nm_per_bar", &gauges.brake_nm_per_bar, "Nm/bar", {10, 500}, kAssumed,
       "For the reported pressure"},
      {"vehicle.tank_l", &gauges.tank_l, "l", {1, 500}, kAssumed, "Of fuel"},
      {"engine.fuel_mj_per_l", &gauges.fuel_mj_per_l, "MJ/l", {1, 40}, kAssumed,
       "What a litre delivers at the wheels"},
      {"engine.idle_l_per_h", &gauges.idle_l_per_h, "l/h", {0, 20}, kAssumed, "Used on top of that"},
      {"calibration.hand_travel_deg", &calibration.hand_travel_deg, "deg", {1, 2000}, kAssumed,
       "fca_wk2 recovers once a hand has turned the wheel this far"},
      {"calibration.straight_speed_mps", &calibration.straight_speed_mps, "m/s", {0, 40}, kDatasheet,
       "ford_u6 recovers after a straight drive at this speed"},
      {"calibration.straight_time_s", &calibration.straight_time_s, "s", {0.1, 600}, kDatasheet,
       "For this long"},
      {"calibration.straight_yaw_rate_radps", &calibration.straight_yaw_rate_radps, "rad/s", {0, 1},
       kAssumed, "What counts as straight"},
  });
}
// clang-format on

}  // namespace

void add_driveline_parameters(RigConfig& config, std::vector<Parameter>& list) {
  add_longitudinal(config.plant.longitudinal, list);
  if (!bus::is_oscc(config.platform)) {
    add_instruments(config, list);
  }
}

}  // namespace steertwin::sim
