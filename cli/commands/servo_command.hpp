#pragma once

#include "cli/exit_status.hpp"
#include "cli/simulation_arguments.hpp"

namespace steertwin::cli {

struct ServoArguments : SimulationArguments {
  std::vector<std::string> speeds{"3", "10", "30"};
};

/// Throws `sim::InputError` if it cannot measure.
ExitStatus servo_command(const ServoArguments& arguments);

/// The platform with its parameters and its seed, but no libraries.
[[nodiscard]] sim::Scenario scenario_to_analyse(const SimulationArguments& arguments);

}  // namespace steertwin::cli
