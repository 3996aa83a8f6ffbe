#pragma once

#include "bus/platform.hpp"
#include "sim/catalog/faults.hpp"
#include "sim/input/json.hpp"

namespace steertwin::sim {

struct FaultEntry {
  Fault fault;
  /// Empty if it is for good.
  std::optional<bus::Time> duration{};
};

/// Reads a timeline entry that has a "fault", with that fault's options. Throws `JsonError`.
[[nodiscard]] FaultEntry read_fault_entry(const Json& entry, bus::Platform platform);

/// Reads a frame in the syntax of `cansend`. Throws `JsonError`.
[[nodiscard]] bus::Frame as_frame(const Json& text);

}  // namespace steertwin::sim
