#pragma once

#include <optional>
#include <string>
#include <vector>

#include "cli/exit_status.hpp"

namespace steertwin::cli {

/// As typed. `run_command` checks them, so that all mistakes are worded alike.
struct RunArguments {
  std::string program;
  std::vector<std::string> paths;
  std::string out = "steertwin-out";
  std::optional<std::string> platform;
  std::optional<std::string> seed;
  std::vector<std::string> settings;
  std::vector<std::string> parameter_files;
  std::optional<std::string> firmware;
  std::optional<std::string> jobs;
  std::string shard = "1/1";
  std::string trace = "all";
};

/// Throws `sim::InputError` if nothing can run.
ExitStatus run_command(const RunArguments& arguments);

}  // namespace steertwin::cli
