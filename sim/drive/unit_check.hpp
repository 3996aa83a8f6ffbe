#pragma once

#include "models/vehicle/vehicle_parameters.hpp"
#include "sim/drive/drive.hpp"

namespace steertwin::sim::drive {

/// Throws `InputError` for a column that is plainly in another unit, by its size or beside the
/// others. Drops stray values that no car gives, and notes those and any sign that looks turned.
/// `headings` are the columns' names in the file, and empty for a CAN log.
void check_units(Drive& drive, const ByColumn<std::string>& headings,
                 const models::VehicleParameters& vehicle);

}  // namespace steertwin::sim::drive
