#pragma once

#include "sim/run/player.hpp"

namespace steertwin::sim {

/// All checks so far but the scenario's expectations: the monitors, the invariants and any notes.
[[nodiscard]] std::vector<spec::Check> judge(const Scenario& scenario, const Player& player);

}  // namespace steertwin::sim
