#pragma once

#include <functional>
#include <span>
#include <string>

#include "cli/exit_status.hpp"
#include "reports/console/console.hpp"
#include "sim/campaign/description.hpp"

namespace steertwin::reports {
struct Find;
}

// What `sweep`, `explore` and `merge` do alike.
namespace steertwin::cli {

struct Conclusion {
  ExitStatus status = ExitStatus::all_held;
  /// For the console.
  std::string text;
  std::string verdict;
};

void write_description(reports::OutputFolder& folder, const sim::Description& description);

/// Reads the folder's cases.csv, and writes the reports. `shrink` fills in a search's finds.
[[nodiscard]] Conclusion conclude(const sim::Description& description, const std::string& program,
                                  reports::OutputFolder& folder, reports::Console& console,
                                  const std::function<void(std::span<reports::Find>)>& shrink);

void print(const Conclusion& conclusion, reports::Console& console);

}  // namespace steertwin::cli
