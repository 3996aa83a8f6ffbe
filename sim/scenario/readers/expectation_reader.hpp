#pragma once

#include "sim/input/json.hpp"
#include "sim/scenario/scenario.hpp"

namespace steertwin::sim {

// Both throw `JsonError`.
[[nodiscard]] std::vector<Expectation> read_expectations(const Json& list, bus::Platform platform);
[[nodiscard]] spec::Requirement read_requirement(const Json& id);

}  // namespace steertwin::sim
