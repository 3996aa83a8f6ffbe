#pragma once

#include <string>

#include "cli/exit_status.hpp"

namespace steertwin::cli {

struct ConvertArguments {
  std::string in;
  std::string out;
};

/// Throws if it cannot convert, and then leaves `out` as it was.
ExitStatus convert_command(const ConvertArguments& arguments);

}  // namespace steertwin::cli
