#include "cli/run_command.hpp"

#include <fmt/format.h>

#include <atomic>
#include <thread>

#include "cli/arguments.hpp"
#include "reports/console/console.hpp"
#include "reports/files/result_files.hpp"
#include "reports/files/trace_writer.hpp"
#include "reports/text.hpp"
#include "sim/input/json_fields.hpp"
#include "sim/library/firmware_library.hpp"
#include "sim/run/parallel.hpp"
#include "sim/run/plan.hpp"
#include "sim/run/runner.hpp"

namespace steertwin::cli {
namespace {

using reports::shell_quoted;

enum class Tracing { all, failed, none };

Tracing read_tracing(std::string_view text) {
  return static_cast<Tracing>(sim::index_of_name("--trace value", text, {"all", "failed", "none"}));
}

std::size_t read_jobs(const std::optional<std::string>& text) {
  if (!text) {
    return std::max(std::thread::hardware_concurrency(), 1U);
  }
  constexpr std::uint64_t kMaxJobs = 1024;
  const std::uint64_t jobs = sim::parse_whole_number(*text).value_or(0);
  if (jobs < 1 || jobs > kMaxJobs) {
    throw sim::InputError{fmt::format("--jobs {}: expected a whole number from 1 to {}",
                                      sim::in_quotes(*text), kMaxJobs)};
  }
  return jobs;
}

sim::Overrides read_overrides(const RunArguments& arguments) {
  sim::Overrides overrides;
  if (arguments.firmware) {
    overrides.firmware = sim::FirmwareSource::library;
  }
  read_parameter_options(arguments, overrides);
  if (arguments.seed) {
    overrides.seed = sim::parse_whole_number(*arguments.seed);
    if (!overrides.seed) {
      throw sim::InputError{fmt::format("--seed {}: expected a whole number from 0 to 2^64 - 1",
                                        sim::in_quotes(*arguments.seed))};
    }
  }
  return overrides;
}

std::optional<sim::FirmwareLibrary> load_firmware(const std::optional<std::string>& path) {
  try {
    return path ? std::optional{sim::FirmwareLibrary{*path}} : std::nullopt;
  } catch (const sim::InputError& error) {
    throw sim::InputError{fmt::format("--firmware {}: {}", shell_quoted(*path), error.what())};
  }
}

sim::Selection read_selection(const RunArguments& arguments) {
  return {.paths = arguments.paths,
          .platform = arguments.platform ? std::optional{sim::platform_named(*arguments.platform)}
                                         : std::nullopt,
          .shard = sim::parse_shard(arguments.shard)};
}

std::vector<std::string> files_to_write(const std::vector<sim::PlannedRun>& plan, Tracing tracing) {
  std::vector<std::string> files{reports::kResultsJson, reports::kJunitXml};
  for (const sim::PlannedRun& planned : plan) {
    if (planned.scenario && tracing != Tracing::none) {
      const reports::TraceFiles traces = reports::trace_files_in(planned.trace_folder);
      files.insert(files.end(), {traces.can_log, traces.signals});
    }
  }
  return files;
}

std::string reproduce_arguments(const sim::PlannedRun& planned, const RunArguments& arguments,
                                const sim::Overrides& overrides) {
  const sim::Scenario& scenario = *planned.scenario;
  std::string text =
      fmt::format("run {} --platform {} --seed {}", shell_quoted(as_operand(planned.path)),
                  bus::name_of(scenario.config.platform), scenario.seed);
  if (arguments.firmware) {
    text += " --firmware " + shell_quoted(as_operand(*arguments.firmware));
  }
  for (const std::string& file : arguments.parameter_files) {
    text += " --parameters " + shell_quoted(file);
  }
  for (const auto& [name, value] : overrides.parameters) {
    text += " --set " + shell_quoted(fmt::format("{}={}", name, value));
  }
  // On its own, the scenario would refuse a variable that only others declare.
  const sim::Names declared{scenario.variables.begin(), scenario.variables.end()};
  for (const auto& [name, value] : overrides.variables) {
    if (sim::find_name(name, declared)) {
      text += " --set " + shell_quoted(fmt::format("{}={}", name, value));
    }
  }
  return text;
}

/// A user's firmware can end its own run, but no other.
template <typename Work>
void catching_firmware_error(reports::RunReport& report, Work work) {
  try {
    work();
  } catch (const sim::FirmwareError& error) {
    report.error = fmt::format("{}: on {}: {}", report.scenario_path,
                               bus::name_of(*report.platform), error.what());
  }
}

/// Runs are repeatable, so a failure is traced by running it again, and passes cost no writing.
/// The first verdict stands, in case a user's firmware is not.
void execute(const sim::PlannedRun& planned, Tracing tracing, reports::OutputFolder& folder,
             sim::RunObservers observers, reports::RunReport& report) {
  const auto run_into = [&](reports::RunReport& target) {
    catching_firmware_error(target,
                            [&] { target.result = sim::run(*planned.scenario, observers); });
  };
  if (tracing != Tracing::all) {
    run_into(report);
    observers.on_progress = nullptr;
  }
  if (tracing == Tracing::all || (tracing == Tracing::failed && !report.passed())) {
    report.files = reports::trace_files_in(planned.trace_folder);
    reports::TraceWriter writer{folder, *report.files};
    observers.trace = &writer;
    reports::RunReport repeat{.scenario_path = planned.path, .platform = report.platform};
    run_into(tracing == Tracing::all ? report : repeat);
    writer.commit();
  }
}

}  // namespace

ExitStatus run_command(const RunArguments& arguments) {
  const Tracing tracing = read_tracing(arguments.trace);
  const std::size_t jobs = read_jobs(arguments.jobs);
  const sim::Overrides overrides = read_overrides(arguments);
  const std::optional<sim::FirmwareLibrary> firmware = load_firmware(arguments.firmware);
  std::vector<sim::PlannedRun> plan = sim::plan_runs(read_selection(arguments), overrides);
  reports::OutputFolder folder{arguments.out, files_to_write(plan, tracing)};
  reports::Console console{arguments.program, folder.root()};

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
  const sim::RunObservers observers{
      .on_progress = [&done_s](bus::Time step) { done_s += bus::to_seconds(step); }};
  const auto work = [&](std::size_t index) {
    sim::PlannedRun& planned = plan[index];
    if (planned.scenario && firmware) {
      catching_firmware_error(runs[index], [&] { firmware->install_in(*planned.scenario); });
    }
    if (runs[index].error.empty()) {
      execute(planned, tracing, folder, observers, runs[index]);
    }
  };
  sim::run_in_parallel({.count = plan.size(),
                        .work = work,
                        .on_done = [&](std::size_t index) { console.print_run(runs[index]); },
                        .on_waiting = [&] { console.show_progress(done_s / planned_s); }},
                       jobs);

  reports::write_results_json(folder, runs);
  reports::write_junit_xml(folder, runs);
  console.print_summary(runs);

  const reports::Tally tally = reports::tally_of(runs);
  if (tally.errors > 0) {
    return ExitStatus::bad_input;
  }
  return tally.failed > 0 ? ExitStatus::check_failed : ExitStatus::all_held;
}

}  // namespace steertwin::cli
