#pragma once

#include <string_view>
#include <utility>
#include <vector>

#include "bus/platform.hpp"
#include "firmware_core/hardware.hpp"

// Frames by the names of their signals. The tables of bus/ share no code with the firmware, and the
// tests of bus/ hold them to the datasheets.
namespace steertwin::firmware {

/// Signals and their physical values. A selector comes before what it selects.
using Values = std::vector<std::pair<std::string_view, double>>;

[[nodiscard]] const bus::Message& table_of(std::string_view message);

/// Of full length, with zero in every other bit.
[[nodiscard]] CanFrame frame_of(std::string_view message, const Values& values = {});

[[nodiscard]] CanFrame shortened(CanFrame frame, int dlc);

}  // namespace steertwin::firmware
