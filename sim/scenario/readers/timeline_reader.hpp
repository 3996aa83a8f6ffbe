#pragma once

#include "sim/input/json.hpp"
#include "sim/scenario/scenario.hpp"

namespace steertwin::sim {

/// Fills in the scenario's timeline, and adds to its notes. Its platform and duration must be set.
/// Throws `JsonError`.
void read_timeline(const Json& timeline, Scenario& scenario);

}  // namespace steertwin::sim
