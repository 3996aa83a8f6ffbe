#pragma once

#include <functional>
#include <optional>

#include "bus/time.hpp"
#include "sim/input/json.hpp"

namespace steertwin::sim::explore {

/// When the scenario fails in the way that matters. Empty if it does not, or cannot run.
using FailureTime = std::function<std::optional<bus::Time>(const Json& document)>;

/// Makes a failing scenario as small and as plain as it can while it still fails: it drops actions
/// and options, closes gaps in time, and rounds numbers. Its times must be plain seconds.
[[nodiscard]] Json shrink(Json document, const FailureTime& failure_time);

}  // namespace steertwin::sim::explore
