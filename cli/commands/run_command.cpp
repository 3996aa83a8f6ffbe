#include "cli/commands/run_command.hpp"

#include <fmt/format.h>

#include <atomic>

#include "cli/arguments.hpp"
#include "cli/execution.hpp"
#include "reports/console/console.hpp"
#include "reports/files/result_files.hpp"
#include "reports/files/trace_writer.hpp"
#include "reports/html/results_page.hpp"
#include "reports/text.hpp"
#include "sim/input/json_fields.hpp"
#include "sim/run/parallel.hpp"
#include "sim/run/plan.hpp"

namespace steertwin::cli {
namespace {

using reports::shell_quoted;

Tracing read_tracing(std::string_view text) {
  return static_cast<Tracing>(sim::index_of_name("--trace value", text, {"all", "failed", "none"}));
}

sim::Selection read_selection(const RunArguments& arguments) {
  return {.paths = arguments.paths,
          .platform = read_platform(arguments),
          .shard = sim::parse_shard(arguments.shard)};
}

reports::OutputFolder::Plan files_to_write(const std::vector<sim::PlannedRun>& plan,
                                           Tracing tracing) {
  reports::OutputFolder::Plan files = reports::plan_of_result_files();
  for (const sim::PlannedRun& planned : plan) {
    if (planned.scenario && tracing != Tracing::none) {
      const reports::TraceFiles traces = reports::trace_files_in(planned.trace_folder);
      files.needed.insert(files.needed.end(), {traces.can_log, traces.signals});
    }
  }
  return files;
}

std::string reproduce_arguments(const sim::PlannedRun& planned, const RunArguments& arguments,
                                sim::Overrides overrides) {
  const sim::Scenario& scenario = *planned.scenario;
  const std::string text =
      fmt::format("run {} --platform {} --seed {}", shell_quoted(as_operand(planned.path)),
                  bus::name_of(scenario.config.platform), scenario.seed);
  // On its own, the scenario would refuse a variable that only others declare.
  const sim::Names declared{scenario.variables.begin(), scenario.variables.end()};
  std::erase_if(overrides.variables,
                [&](const auto& variable) { return !sim::find_name(variable.name, declared); });
  return text + library_options(arguments) + parameter_file_options(arguments) +
         set_options(overrides);
}

}  // namespace

ExitStatus run_command(const RunArguments& arguments) {
  const Tracing tracing = read_tracing(arguments.trace);
  const std::size_t jobs = read_jobs(arguments.jobs);
  const sim::Overrides overrides = read_overrides(arguments);
  const Libraries libraries{arguments};
  std::vector<sim::PlannedRun> plan = sim::plan_runs(read_selection(arguments), overrides);
  reports::OutputFolder folder{arguments.out, files_to_write(plan, tracing)};
  reports::Console console{arguments.program, folder};

  std::vector<reports::RunReport> runs;
  double planned_s = 0;
  for (const sim::PlannedRun& planned : plan) {
    runs.push_back({.scenario_path = planned.path, .error = planned.error});
    if (planned.scenario) {
      runs.back().platform = planned.scenario->config.platform;
      runs.back().reproduce_arguments = reproduce_arguments(planned, arguments, overrides);
      planned_s += bus::to_seconds(planned.scenario->duration);
    }
  }

  std::atomic<double> done_s{0};
  const Execution execution{
      .tracing = tracing,
      .libraries = &libraries,
      .folder = &folder,
      .on_progress = [&done_s](bus::Time step) { done_s += bus::to_seconds(step); }};
  reports::RoomForPlots room;
  const auto on_done = [&](std::size_t index) {
    room.admit(runs[index]);
    console.print_run(runs[index]);
  };
  sim::run_in_parallel(
      {.count = plan.size(),
       .work = [&](std::size_t index) { execute(plan[index], execution, runs[index]); },
       .on_done = on_done,
       .on_waiting = [&] { console.show_progress(done_s / planned_s); }},
      jobs);

  reports::write_result_files(folder, runs);
  console.print_summary(runs);

  const reports::Tally tally = reports::tally_of(runs);
  if (tally.errors > 0) {
    return ExitStatus::bad_input;
  }
  return tally.failed > 0 ? ExitStatus::check_failed : ExitStatus::all_held;
}

}  // namespace steertwin::cli
