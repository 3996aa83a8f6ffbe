#pragma once

#include <string>

#include "sim/input/json.hpp"

namespace steertwin::sim {

/// A timeline entry on one line, such as "send SteeringCommand every 20ms EN=1 SCMD=30".
/// `keyword` is the key that gives its kind.
[[nodiscard]] std::string caption_of(const Json& entry, std::string_view keyword);

}  // namespace steertwin::sim
