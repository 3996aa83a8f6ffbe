#pragma once

#include <string>
#include <vector>

#include "sim/scenario/overrides.hpp"

namespace steertwin::sim {

/// The names in a scenario's "variables".
[[nodiscard]] std::vector<std::string> declared_variables(const Json& scenario);

/// Whether its value changes anything in the scenario. It must be a declared one.
[[nodiscard]] bool uses_variable(const Json& scenario, const std::string& name);

/// Replaces each `$name` and `${name}` in the scenario's texts. Throws `JsonError`.
void substitute_variables(Json& scenario, const std::vector<VariableValue>& overrides);

}  // namespace steertwin::sim
