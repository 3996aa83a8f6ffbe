#pragma once

#include <span>
#include <string>

#include "sim/scenario/overrides.hpp"

namespace steertwin::sim {

/// Makes a document stand without the overrides, their seed apart.
void write_in(const Overrides& overrides, Json& document);
/// The part of that which concerns "initial".
void write_in_initial(const Overrides& overrides, Json& document);

/// A line for each member and for each action. `more_actions` are JSON, and follow its own.
[[nodiscard]] std::string scenario_text(const Json& document,
                                        std::span<const std::string> more_actions = {});

}  // namespace steertwin::sim
