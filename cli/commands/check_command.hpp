#pragma once

#include <optional>
#include <string>
#include <vector>

#include "cli/arguments.hpp"
#include "cli/exit_status.hpp"

namespace steertwin::cli {

/// As typed. `check_command` checks them, so that all mistakes are worded alike.
struct CheckArguments {
  std::string program;
  std::string log;
  std::string out = kDefaultOut;
  std::optional<std::string> platform;
  std::optional<std::string> channel;
  std::vector<std::string> settings;
  std::vector<std::string> parameter_files;
  std::optional<std::string> jitter_ms;
  std::optional<std::string> latency_ms;
  std::optional<std::string> drift_ppm;
  std::optional<std::string> lost_frames;
};

/// Throws if the arguments are bad, or the log has nothing to judge.
ExitStatus check_command(const CheckArguments& arguments);

}  // namespace steertwin::cli
