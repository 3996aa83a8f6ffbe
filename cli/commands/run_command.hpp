#pragma once

#include "cli/exit_status.hpp"
#include "cli/simulation_arguments.hpp"

namespace steertwin::cli {

struct RunArguments : SimulationArguments {
  std::vector<std::string> paths;
  std::optional<std::string> jobs;
  std::string shard = "1/1";
  std::string trace = "all";
};

/// Throws `sim::InputError` if nothing can run.
ExitStatus run_command(const RunArguments& arguments);

}  // namespace steertwin::cli
