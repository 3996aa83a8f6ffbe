#include "cli/commands/check_command.hpp"

#include <fmt/format.h>

#include <cmath>

#include "cli/arguments.hpp"
#include "reports/console/console.hpp"
#include "reports/files/result_files.hpp"
#include "reports/plots/log_plots.hpp"
#include "reports/text.hpp"
#include "sim/catalog/platforms.hpp"
#include "sim/input/input_error.hpp"
#include "sim/input/names.hpp"
#include "sim/input/numbers.hpp"
#include "sim/rig/referee.hpp"
#include "sim/scenario/overrides.hpp"
#include "spec/log/log_check.hpp"

namespace steertwin::cli {
namespace {

using reports::shell_quoted;

/// The parameters that the monitors follow.
constexpr std::array<std::string_view, 3> kSettings{
    "firmware.override_torque_nm", "watchdog.trips_on_disable", "watchdog.decel_mps2"};

double read_number(std::string_view option, const std::string& text, double most,
                   bool whole = false) {
  const double number = sim::parse_number(text).value_or(-1);
  if (number < 0 || number > most || (whole && number != std::floor(number))) {
    throw sim::InputError{fmt::format("{} {}: expected a {}number from 0 to {}", option,
                                      sim::in_quotes(text), whole ? "whole " : "", most)};
  }
  return number;
}

spec::log::Allowances read_allowances(const CheckArguments& arguments) {
  spec::log::Allowances allowances;
  if (arguments.jitter_ms) {
    allowances.jitter =
        bus::from_seconds(read_number("--jitter-ms", *arguments.jitter_ms, 20) / 1000);
  }
  if (arguments.latency_ms) {
    allowances.latency =
        bus::from_seconds(read_number("--latency-ms", *arguments.latency_ms, 50) / 1000);
  }
  if (arguments.drift_ppm) {
    allowances.drift_ppm = read_number("--drift-ppm", *arguments.drift_ppm, 100'000);
  }
  if (arguments.lost_frames) {
    allowances.lost_frames = static_cast<std::uint32_t>(
        read_number("--lost-frames", *arguments.lost_frames, 1000, true));
  }
  return allowances;
}

std::vector<sim::ParameterValue> read_parameters(const CheckArguments& arguments) {
  sim::Overrides overrides;
  read_parameter_options(arguments, overrides);
  overrides.refuse_initial("a log has its own");
  if (!overrides.variables.empty()) {
    throw sim::InputError{"--set: " + sim::unknown_name("parameter",
                                                        overrides.variables.front().name,
                                                        {kSettings.begin(), kSettings.end()})};
  }
  return overrides.all_parameters();
}

spec::Settings settings_in(const std::vector<sim::ParameterValue>& values) {
  // Both kits have the same defaults for these.
  sim::Scenario scratch;
  scratch.config = sim::default_config(bus::Platform::fca_wk2);
  sim::apply_parameters(values, sim::FirmwareSource::built_in, scratch);
  return sim::settings_of(scratch.config.firmware);
}

void note_idle_parameters(const std::vector<sim::ParameterValue>& values,
                          spec::log::Findings& findings) {
  std::vector<std::string_view> idle;
  for (const sim::ParameterValue& value : values) {
    if (bus::is_oscc(findings.platform) || std::ranges::count(kSettings, value.name) == 0) {
      idle.emplace_back(value.name);
    }
  }
  if (!idle.empty()) {
    findings.checks.push_back(
        {.name = "Parameters",
         .status = spec::Status::note,
         .message = fmt::format("the monitors do not follow {}", fmt::join(idle, ", "))});
  }
}

/// A module that is configured otherwise is the likeliest cause of these.
void add_hints(spec::log::Findings& findings) {
  constexpr auto kHints = std::to_array<std::pair<std::string_view, std::string_view>>({
      {"STEER-OVERRIDE",
       "; if its threshold is another, give --set firmware.override_torque_nm=NM"},
      {"WDC-DISABLE", "; if it is configured so, give --set watchdog.trips_on_disable=0"},
  });
  for (spec::Check& check : findings.checks) {
    for (const auto& [requirement, hint] : kHints) {
      check.message +=
          check.status == spec::Status::failed && check.requirement == requirement ? hint : "";
    }
  }
}

std::string reproduce_arguments(const CheckArguments& arguments, bus::Platform platform) {
  const std::string log = arguments.log == "-" ? arguments.log : as_operand(arguments.log);
  std::string text =
      fmt::format("check {} --platform {}", shell_quoted(log), bus::name_of(platform));
  const auto add = [&text](std::string_view option, const std::optional<std::string>& value) {
    text += value ? fmt::format(" {} {}", option, shell_quoted(*value)) : "";
  };
  add("--channel", arguments.channel);
  add("--jitter-ms", arguments.jitter_ms);
  add("--latency-ms", arguments.latency_ms);
  add("--drift-ppm", arguments.drift_ppm);
  add("--lost-frames", arguments.lost_frames);
  for (const std::string& path : arguments.parameter_files) {
    add("--parameters", path);
  }
  for (const std::string& assignment : arguments.settings) {
    add("--set", assignment);
  }
  return text;
}

struct Judged {
  spec::log::Findings findings;
  reports::Plots plots;
};

Judged judge(bus::LogReader& log, const spec::log::Options& options) {
  try {
    const spec::log::Recording recording{log, options.platform, options.channel};
    spec::log::Findings findings = spec::log::check_log(log, recording, options);
    reports::Plots plots = reports::plots_of(recording, findings);
    if (!bus::is_oscc(findings.platform)) {
      const double threshold_nm = options.settings.override_torque_nm;
      plots.override_torques_nm = {threshold_nm, -threshold_nm};
    }
    return {.findings = std::move(findings), .plots = std::move(plots)};
  } catch (const bus::LogError&) {
    // What it could not read may be why it found nothing.
    for (const std::string& line : describe(log.passed_over(), log.format())) {
      fmt::print("note: {}\n", reports::printable(line));
    }
    throw;
  }
}

}  // namespace

ExitStatus check_command(const CheckArguments& arguments) {
  const std::vector<sim::ParameterValue> parameters = read_parameters(arguments);
  const spec::log::Options options{
      .platform = arguments.platform ? std::optional{sim::platform_named(*arguments.platform)}
                                     : std::nullopt,
      .channel = arguments.channel,
      .settings = settings_in(parameters),
      .allowances = read_allowances(arguments)};
  bus::LogReader reader{arguments.log};
  Judged judged = judge(reader, options);
  const auto log = std::make_shared<reports::CheckedLog>(reports::CheckedLog{
      .format = std::string{name_of(reader.format())}, .findings = std::move(judged.findings)});
  spec::log::Findings& findings = log->findings;
  note_idle_parameters(parameters, findings);
  add_hints(findings);

  sim::RunResult result;
  result.platform = findings.platform;
  result.duration = findings.duration;
  result.digest = findings.digest;
  result.checks = findings.checks;
  const reports::RunReport run{
      .scenario_path = reader.name(),
      .platform = findings.platform,
      .result = std::move(result),
      .log = log,
      .reproduce_arguments = reproduce_arguments(arguments, findings.platform),
      .plots = std::move(judged.plots)};

  reports::OutputFolder::Plan files = reports::plan_of_result_files();
  files.keeps_earlier = true;
  reports::OutputFolder folder{arguments.out, files};
  reports::write_result_files(folder, {&run, 1});
  reports::Console{arguments.program, folder}.print_log(run);
  return run.passed() ? ExitStatus::all_held : ExitStatus::check_failed;
}

}  // namespace steertwin::cli
