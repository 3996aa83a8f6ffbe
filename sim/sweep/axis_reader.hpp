#pragma once

#include "sim/sweep/axis.hpp"

namespace steertwin::sim {

/// Reads one member of a campaign's "vary". `variables` are those that the scenario declares.
/// Throws `JsonError`.
[[nodiscard]] Axis read_axis(const Json& member, const Names& variables, FirmwareSource firmware);

}  // namespace steertwin::sim
