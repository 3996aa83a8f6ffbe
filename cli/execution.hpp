#pragma once

#include <functional>

#include "reports/files/output_folder.hpp"
#include "reports/run_report.hpp"
#include "sim/library/firmware_library.hpp"
#include "sim/run/plan.hpp"

namespace steertwin::cli {

/// Which runs get traces and plots.
enum class Tracing { all, failed, none };

/// What all runs of one command have in common.
struct Execution {
  Tracing tracing = Tracing::all;
  /// Null for the built-in firmware.
  const sim::FirmwareLibrary* firmware = nullptr;
  reports::OutputFolder* folder = nullptr;
  /// Its steps add up to the duration of the run.
  std::function<void(bus::Time)> on_progress;
};

/// Runs it, unless it is a bad file, and fills in the rest of its report.
void execute(sim::PlannedRun& planned, const Execution& execution, reports::RunReport& report);

}  // namespace steertwin::cli
