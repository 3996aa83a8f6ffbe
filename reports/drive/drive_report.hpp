#pragma once

#include <string>
#include <vector>

#include "reports/console/table.hpp"
#include "reports/files/output_folder.hpp"
#include "reports/html/page.hpp"
#include "sim/fit/fit.hpp"

// What `replay` and `fit` print and write.
namespace steertwin::reports {

struct TitledTable {
  std::string title;
  Table rows;
};

/// The words of either, which the console and the page share.
struct DriveSummary {
  std::string verdict;
  std::vector<std::string> facts;
  /// None is empty.
  std::vector<TitledTable> tables;
  std::vector<std::string> notes;
};

[[nodiscard]] DriveSummary summary_of(const sim::predict::Replay& replay);
[[nodiscard]] DriveSummary summary_of(const sim::fit::Fit& fit);
[[nodiscard]] std::string text_of(const DriveSummary& summary);

/// A signal as people read it.
struct ShownSignal {
  std::string_view title;
  std::string_view unit;
  /// From the unit of its column.
  double factor = 1;
};
[[nodiscard]] ShownSignal shown(sim::drive::Column column);

/// The baseline is that of `naive`. The time from which the drive was held back may be infinite.
[[nodiscard]] Page drive_page(const DriveSummary& summary, const sim::predict::Replay& replay,
                              const sim::predict::Replay& naive, double held_back_from_s);

[[nodiscard]] OutputFolder::Plan plan_of_replay_files();
[[nodiscard]] OutputFolder::Plan plan_of_fit_files();

/// signals.csv, scores.json and index.html.
void write_replay_files(OutputFolder& folder, const sim::predict::Replay& replay,
                        const DriveSummary& summary);
/// parameters.json, fit.json and index.html.
void write_fit_files(OutputFolder& folder, const sim::fit::Fit& fit, const DriveSummary& summary);

}  // namespace steertwin::reports
