#pragma once

#include <string>
#include <string_view>

#include "bus/platform.hpp"

namespace steertwin::reports {

/// A table of what a scenario can name: its signals, parameters, inputs, faults or requirements.
/// Throws `sim::InputError` for any other topic.
[[nodiscard]] std::string listing(std::string_view topic, bus::Platform platform);

}  // namespace steertwin::reports
