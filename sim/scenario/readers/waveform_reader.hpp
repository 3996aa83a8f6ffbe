#pragma once

#include "bus/signal.hpp"
#include "sim/input/json_fields.hpp"
#include "sim/timeline/waveform.hpp"

namespace steertwin::sim {

/// Reads a number, one of `labels`, or an object such as {"sine": {...}}. Throws `JsonError`.
[[nodiscard]] Waveform read_waveform(const Json& value, std::span<const bus::Signal::Label> labels);

/// The values that it can reach, apart from one that it takes over. Not for a counter.
[[nodiscard]] Range extent_of(const Waveform& waveform);

}  // namespace steertwin::sim
