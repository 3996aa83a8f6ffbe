#include "cli/execution.hpp"

#include <fmt/format.h>

#include "reports/files/trace_writer.hpp"
#include "reports/plots/plot_recorder.hpp"
#include "sim/run/runner.hpp"

namespace steertwin::cli {
namespace {

using reports::RunReport;

/// A user's library can end its own run, but no other.
template <typename Work>
void catching_library_error(RunReport& report, Work work) {
  try {
    work();
  } catch (const sim::LibraryError& error) {
    report.error = fmt::format("{}: on {}: {}", report.scenario_path,
                               bus::name_of(*report.platform), error.what());
  }
}

/// Counts as `percent` of the work on its run.
void run_once(const sim::Scenario& scenario, sim::RunObservers observers,
              const Execution& execution, int percent, RunReport& report) {
  observers.on_progress = [&](bus::Time step) { execution.on_progress(step * percent / 100); };
  catching_library_error(report, [&] { report.result = sim::run(scenario, observers); });
}

reports::Detail detail_for(const sim::Scenario& scenario, const RunReport& earlier) {
  const std::chrono::milliseconds period{scenario.config.trace_period_ms};
  if (!earlier.result) {
    return {{.to = scenario.duration}, period};
  }
  const sim::RunResult& result = *earlier.result;
  std::vector<bus::Time> events;
  std::ranges::transform(result.events.entries(), std::back_inserter(events),
                         &sim::EventLog::Entry::time);
  return {{.to = result.duration}, period, result.checks, events};
}

void run_traced(const sim::PlannedRun& planned, const reports::Detail& detail,
                const Execution& execution, int percent, RunReport& report) {
  const sim::Scenario& scenario = *planned.scenario;
  report.files = reports::trace_files_in(planned.trace_folder);
  reports::TraceWriter writer{*execution.folder, *report.files};
  reports::PlotRecorder recorder{scenario.config.platform, detail};
  run_once(scenario, {.trace = &writer, .changes = &recorder}, execution, percent, report);
  writer.commit();
  report.plots =
      recorder.finish({.to = report.result ? report.result->duration : recorder.reached()});
  report.plots->override_torques_nm = sim::override_torques_nm(scenario.config);
}

/// Runs repeat. So a failure is traced by running it again, and passes cost no writing. The first
/// verdict stands, in case a user's firmware does not repeat.
void trace_if_failed(const sim::PlannedRun& planned, const Execution& execution,
                     RunReport& report) {
  run_once(*planned.scenario, {}, execution, 100, report);
  if (!report.passed()) {
    RunReport repeat{.scenario_path = planned.path, .platform = report.platform};
    run_traced(planned, detail_for(*planned.scenario, report), execution, 0, repeat);
    report.files = repeat.files;
    report.plots = std::move(repeat.plots);
  }
}

/// A run that is too long to plot whole is first run without traces, to learn which parts matter.
void trace(const sim::PlannedRun& planned, const Execution& execution, RunReport& report) {
  const sim::Scenario& scenario = *planned.scenario;
  const int trial_percent = scenario.duration > reports::Detail::kMostKeptWhole ? 25 : 0;
  RunReport trial{.scenario_path = planned.path, .platform = report.platform};
  if (trial_percent > 0) {
    run_once(scenario, {}, execution, trial_percent, trial);
  }
  run_traced(planned, detail_for(scenario, trial), execution, 100 - trial_percent, report);
}

}  // namespace

void execute(sim::PlannedRun& planned, const Execution& execution, RunReport& report) {
  if (planned.scenario) {
    catching_library_error(report, [&] { execution.libraries->install_in(*planned.scenario); });
  }
  if (!report.error.empty()) {
    return;
  }
  report.captions = std::move(planned.scenario->captions);
  switch (execution.tracing) {
    case Tracing::all:
      trace(planned, execution, report);
      break;
    case Tracing::failed:
      trace_if_failed(planned, execution, report);
      break;
    case Tracing::none:
      run_once(*planned.scenario, {}, execution, 100, report);
      break;
  }
}

void add_plots(const sim::Scenario& scenario, RunReport& report) {
  reports::PlotRecorder recorder{scenario.config.platform, detail_for(scenario, report)};
  report.plots = recorder.finish({.to = sim::run(scenario, {.changes = &recorder}).duration});
  report.plots->override_torques_nm = sim::override_torques_nm(scenario.config);
}

}  // namespace steertwin::cli
