#pragma once

#include "cli/exit_status.hpp"
#include "cli/simulation_arguments.hpp"

namespace steertwin::cli {

struct DriveArguments : SimulationArguments {
  std::string drive;
  std::vector<std::string> columns;
  std::optional<std::string> channel;
  // Only for a fit.
  std::optional<std::string> hold_out;
  std::vector<std::string> kept_names;
  std::optional<std::string> jobs;
};

// Both throw `sim::InputError` if the drive cannot be used.
ExitStatus replay_command(const DriveArguments& arguments);
ExitStatus fit_command(const DriveArguments& arguments);

}  // namespace steertwin::cli
