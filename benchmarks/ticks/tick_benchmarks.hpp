#pragma once

#include "cli/simulation_arguments.hpp"

namespace steertwin::benchmarks {

/// tick/PLATFORM/MODE, and servo/PLATFORM/MODE where the mode steers to an angle. Only the
/// libraries of `arguments` count. A mode that those do not take is left out, with a line that says
/// why.
void register_tick_benchmarks(const cli::SimulationArguments& arguments);

}  // namespace steertwin::benchmarks
