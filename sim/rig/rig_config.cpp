#include "sim/rig/rig_config.hpp"

#include "firmware_core/platforms.hpp"
#include "models/cars.hpp"

namespace steertwin::sim {

RigConfig default_config(bus::Platform platform) {
  RigConfig config;
  config.platform = platform;
  switch (platform) {
    case bus::Platform::fca_wk2:
      config.firmware = firmware::fca_wk2();
      config.plant = models::jeep_grand_cherokee();
      break;
    case bus::Platform::ford_u6:
      config.firmware = firmware::ford_u6();
      config.plant = models::lincoln_aviator();
      config.calibration.recovers_by_driving = true;
      config.instruments.odometer_step_km = 1;
      config.instruments.tank_l = 76;
      break;
    case bus::Platform::oscc_v1_1:
    case bus::Platform::oscc_v1_2:
      config.oscc =
          platform == bus::Platform::oscc_v1_1 ? firmware::oscc_v1_1() : firmware::oscc_v1_2();
      config.plant = models::kia_soul();
      config.boards[bus::index_of(bus::Module::steering)].adc_bits = 10;
      break;
  }
  return config;
}

std::array<double, 2> override_torques_nm(const RigConfig& config) {
  if (!bus::is_oscc(config.platform)) {
    const double threshold_nm = config.firmware.steering.override_torque_nm;
    return {threshold_nm, -threshold_nm};
  }
  const double apart_v = models::kDac.volts(1) * config.oscc.override_counts;
  const models::TorqueSensor& sensor = config.plant.sensor;
  return {sensor.torque_nm({apart_v, 0}), sensor.torque_nm({0, apart_v})};
}

}  // namespace steertwin::sim
