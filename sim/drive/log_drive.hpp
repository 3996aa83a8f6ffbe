#pragma once

#include <optional>

#include "bus/log/log_reader.hpp"
#include "sim/drive/drive.hpp"
#include "sim/rig/rig_config.hpp"

namespace steertwin::sim::drive {

/// Adds what the platform's frames tell of the car. Throws `bus::LogError`.
void read_log_frames(bus::LogReader& log, const RigConfig& config,
                     const std::optional<std::string>& channel, Drive& drive);

}  // namespace steertwin::sim::drive
