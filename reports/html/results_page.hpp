#pragma once

#include <span>

#include "reports/html/page.hpp"
#include "reports/run_report.hpp"

namespace steertwin::reports {

/// The report of scenario runs, or of a checked log. The runs must outlive it.
[[nodiscard]] Page results_page(std::span<const RunReport> runs);

/// Bounds the page, and the memory that waits for it, however many runs there are. Runs that pass
/// have their own share, so that they cannot crowd out a failure.
class RoomForPlots {
 public:
  /// Drops its plots if their share is used up. Call it in the order of the runs.
  void admit(RunReport& run);

 private:
  std::size_t passed_bytes_ = 0;
  std::size_t failed_bytes_ = 0;
};

}  // namespace steertwin::reports
