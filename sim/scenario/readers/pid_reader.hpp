#pragma once

#include "bus/platform.hpp"
#include "sim/input/json.hpp"
#include "sim/timeline/waveform.hpp"

namespace steertwin::sim {

/// Whether a signal's value has the form {"pid": ...}.
[[nodiscard]] bool is_pid(const Json& value);

/// Reads such a value. Throws `JsonError`.
[[nodiscard]] Waveform read_pid(const Json& value, bus::Platform platform);

}  // namespace steertwin::sim
