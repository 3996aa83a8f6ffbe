#pragma once

#include <string>
#include <vector>

#include "cli/arguments.hpp"
#include "cli/exit_status.hpp"

namespace steertwin::cli {

struct MergeArguments {
  std::string program;
  std::vector<std::string> folders;
  std::string out = kDefaultOut;
};

/// Throws `sim::InputError`, and changes nothing, unless they are each shard of one campaign once.
ExitStatus merge_command(const MergeArguments& arguments);

}  // namespace steertwin::cli
