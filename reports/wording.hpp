#pragma once

#include <string>
#include <vector>

#include "reports/run_report.hpp"

// What reads the same in every report.
namespace steertwin::reports {

/// The check's requirement and name.
[[nodiscard]] std::string headline_of(const spec::Check& check);
/// Its time, what was seen, and its margin.
[[nodiscard]] std::string evidence_of(const spec::Check& check);

/// Such as "330 runs passed, 5 failed".
[[nodiscard]] std::string counts_of(const Tally& tally);

/// Printable lines for a run that has a result: its name, its failed checks, and the last few
/// events up to the first of them, which most often explain it.
[[nodiscard]] std::vector<std::string> failure_lines(const RunReport& run);

/// Those lines for the first runs that did not pass, each with its path and its command, or else
/// its error. All is cut short enough for a summary.
struct Briefs {
  std::vector<std::string> texts;
  std::size_t left_out = 0;
};
[[nodiscard]] Briefs briefs_of(std::span<const RunReport> runs);

}  // namespace steertwin::reports
