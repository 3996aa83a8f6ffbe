#pragma once

#include "cli/campaigns/conclusion.hpp"
#include "cli/campaigns/job.hpp"

namespace steertwin::cli {

/// `sweep` or `explore`. Throws `sim::InputError` if it cannot run.
ExitStatus campaign_command(const CampaignArguments& arguments);

struct Executor {
  /// Gives the rows of a range, in order.
  std::function<void(sim::CaseRange, const sim::RowSink&)> run_rows;
  /// Called several times a second while failures shrink. It may throw.
  std::function<void()> on_waiting = [] {};
  bool prints_results = false;
};

/// Runs what the output folder does not yet hold of the job, and writes the reports.
Conclusion carry_out(const Job& job, const Executor& executor);

}  // namespace steertwin::cli
