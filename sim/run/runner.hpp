#pragma once

#include <functional>

#include "sim/run/change_sink.hpp"
#include "sim/run/run_result.hpp"
#include "sim/run/trace_sink.hpp"
#include "sim/scenario/scenario.hpp"

namespace steertwin::sim {

struct RunObservers {
  TraceSink* trace = nullptr;
  ChangeSink* changes = nullptr;
  /// Called now and then with the simulated time since its last call.
  std::function<void(Time)> on_progress{};
};

/// The same scenario and build give the same result, with any observers.
[[nodiscard]] RunResult run(const Scenario& scenario, const RunObservers& observers = {});

}  // namespace steertwin::sim
