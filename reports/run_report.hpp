#pragma once

#include <memory>
#include <optional>
#include <span>
#include <string>

#include "reports/plots/plots.hpp"
#include "sim/run/run_result.hpp"
#include "sim/scenario/scenario.hpp"
#include "spec/log/findings.hpp"

namespace steertwin::reports {

struct TraceFiles {
  // Relative to the output folder.
  std::string can_log;
  std::string signals;
};

/// What a recorded log has besides its checks, in place of a simulation's events and bus.
struct CheckedLog {
  std::string format;
  spec::log::Findings findings;
};

/// One entry of the results: a run, or a file or a run that ended in an error.
struct RunReport {
  std::string scenario_path;
  /// Empty for a bad file.
  std::optional<bus::Platform> platform{};
  std::optional<sim::RunResult> result{};
  std::shared_ptr<const CheckedLog> log{};
  /// Why there is no result.
  std::string error{};
  std::optional<TraceFiles> files{};
  /// The arguments that repeat this run alone, quoted for a shell.
  std::string reproduce_arguments{};
  /// Of its timeline.
  std::vector<sim::Caption> captions{};
  /// Empty if it was not traced, or the page has no room.
  std::optional<Plots> plots{};

  [[nodiscard]] bool passed() const { return result && result->passed(); }
};

struct Tally {
  std::size_t passed = 0;
  std::size_t failed = 0;
  std::size_t errors = 0;
  /// Those of the errors that are not a single run's.
  std::size_t bad_files = 0;
  bus::Time simulated{};
};

[[nodiscard]] inline Tally tally_of(std::span<const RunReport> runs) {
  Tally tally;
  for (const RunReport& run : runs) {
    if (run.result) {
      ++(run.passed() ? tally.passed : tally.failed);
      tally.simulated += run.result->duration;
    } else {
      ++tally.errors;
      tally.bad_files += run.platform ? 0U : 1U;
    }
  }
  return tally;
}

}  // namespace steertwin::reports
