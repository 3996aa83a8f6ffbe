#pragma once

#include <string>

#include "reports/text.hpp"
#include "sim/scenario/overrides.hpp"

// What the commands share in reading their arguments, and in writing them back.
namespace steertwin::cli {

inline constexpr const char* kDefaultOut = "steertwin-out";

/// Takes `--parameters` and `--set`. Throws `sim::InputError`.
template <typename Arguments>
void read_parameter_options(const Arguments& arguments, sim::Overrides& overrides) {
  for (const std::string& path : arguments.parameter_files) {
    overrides.add_parameter_file(path);
  }
  for (const std::string& assignment : arguments.settings) {
    overrides.add_setting(assignment);
  }
}

using reports::as_operand;

}  // namespace steertwin::cli
