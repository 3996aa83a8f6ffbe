#include "sim/rig/modules/steering_firmware.hpp"

namespace steertwin::sim {

SteeringFirmware::Config SteeringFirmware::config_in(const RigConfig& config) {
  return {.is_oscc = bus::is_oscc(config.platform),
          .dataspeed = config.firmware.steering,
          .oscc = config.oscc,
          .foreign = config.foreign_firmware,
          .controller = config.controller};
}

SteeringFirmware::SteeringFirmware(const Config& config, const firmware::KitConfig& kit)
    : firmware_{choose(config, kit)} {}

SteeringFirmware::Choice SteeringFirmware::choose(const Config& config,
                                                  const firmware::KitConfig& kit) {
  if (config.foreign) {
    return Foreign{config.foreign()};
  }
  if (config.is_oscc) {
    return firmware::OsccModule{config.oscc};
  }
  if (config.controller) {
    return ControlledModule{{config.dataspeed, kit}, config.controller()};
  }
  return firmware::SteeringModule{config.dataspeed, kit};
}

std::string_view SteeringFirmware::foreign_cause() const {
  const Foreign* const foreign = std::get_if<Foreign>(&firmware_);
  return foreign != nullptr ? foreign->cause() : std::string_view{};
}

}  // namespace steertwin::sim
