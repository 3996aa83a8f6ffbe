#pragma once

#include <functional>

#include "cli/simulation_arguments.hpp"
#include "reports/files/output_folder.hpp"
#include "reports/run_report.hpp"
#include "sim/run/plan.hpp"

namespace steertwin::cli {

/// Which runs get traces and plots.
enum class Tracing { all, failed, none };

/// What all runs of one command have in common.
struct Execution {
  Tracing tracing = Tracing::all;
  const Libraries* libraries = nullptr;
  reports::OutputFolder* folder = nullptr;
  /// Its steps add up to the duration of the run.
  std::function<void(bus::Time)> on_progress;
};

/// Runs it, unless it is a bad file, and fills in the rest of its report.
void execute(sim::PlannedRun& planned, const Execution& execution, reports::RunReport& report);

/// Gives plots to a report that has its result, by running the scenario again.
void add_plots(const sim::Scenario& scenario, reports::RunReport& report);

}  // namespace steertwin::cli
