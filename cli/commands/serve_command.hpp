#pragma once

#include "cli/exit_status.hpp"
#include "cli/simulation_arguments.hpp"

namespace steertwin::cli {

struct ServeArguments : SimulationArguments {
  std::optional<std::string> scenario;
  std::optional<std::string> duration;
  std::optional<std::string> socketcand_port;
  std::optional<std::string> listen_address;
  int slcan_ptys = 0;
  std::optional<std::string> socketcan_interface;
};

/// Throws `sim::InputError` if it cannot start.
ExitStatus serve_command(const ServeArguments& arguments);

}  // namespace steertwin::cli
