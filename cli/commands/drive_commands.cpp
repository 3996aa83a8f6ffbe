#include "cli/commands/drive_commands.hpp"

#include <fmt/format.h>

#include "cli/arguments.hpp"
#include "reports/console/console.hpp"
#include "reports/drive/drive_report.hpp"
#include "sim/drive/drive_reader.hpp"
#include "sim/input/json_fields.hpp"
#include "sim/input/numbers.hpp"
#include "sim/run/result_names.hpp"

namespace steertwin::cli {
namespace {

constexpr std::string_view kHasItsOwnStart = "a drive has its own";

sim::drive::Drive read_drive(const DriveArguments& arguments, const sim::Scenario& twin) {
  sim::drive::ReadingOptions options{.columns = {}, .channel = arguments.channel};
  for (const std::string& mapping : arguments.columns) {
    sim::drive::add_mapping(mapping, options.columns);
  }
  sim::drive::Drive drive = sim::drive::read_drive(arguments.drive, options, twin.config);
  drive.notes.insert(drive.notes.end(), twin.notes.begin(), twin.notes.end());
  return drive;
}

sim::fit::Options read_fit_options(const DriveArguments& arguments) {
  constexpr sim::Range kShares{0, 0.9};
  sim::fit::Options options{.jobs = read_jobs(arguments.jobs)};
  for (const std::string& name : arguments.kept_names) {
    options.kept_names.push_back(sim::parameter_named(name, sim::FirmwareSource::built_in)->name);
  }
  if (arguments.hold_out) {
    options.held_back_share = sim::parse_number(*arguments.hold_out).value_or(-1);
    if (!kShares.holds(options.held_back_share)) {
      throw sim::InputError{fmt::format("--hold-out {}: expected a share from {} to {}",
                                        sim::in_quotes(*arguments.hold_out), kShares.min,
                                        kShares.max)};
    }
  }
  return options;
}

ExitStatus conclude(const DriveArguments& arguments, const reports::OutputFolder& folder,
                    const reports::DriveSummary& summary, const sim::predict::Replay& replay) {
  const bool failed = !replay.prediction().problem().empty();
  reports::Console{arguments.program, folder}.print_measurement(text_of(summary), failed,
                                                                summary.verdict);
  return failed ? ExitStatus::check_failed : ExitStatus::all_held;
}

}  // namespace

ExitStatus replay_command(const DriveArguments& arguments) {
  sim::Scenario twin = bare_scenario(arguments, read_overrides(arguments), kHasItsOwnStart);
  Libraries{arguments}.install_in(twin);
  const sim::drive::Drive drive = read_drive(arguments, twin);
  const sim::predict::Replay replay{twin, drive};

  const reports::DriveSummary summary = reports::summary_of(replay);
  reports::OutputFolder folder{arguments.out, reports::plan_of_replay_files()};
  reports::write_replay_files(folder, replay, summary);
  return conclude(arguments, folder, summary, replay);
}

ExitStatus fit_command(const DriveArguments& arguments) {
  const sim::fit::Options options = read_fit_options(arguments);
  const sim::Overrides overrides = read_overrides(arguments);
  const sim::Scenario twin = bare_scenario(arguments, overrides, kHasItsOwnStart);
  const sim::drive::Drive drive = read_drive(arguments, twin);
  const sim::fit::Fit fit = sim::fit::fit(drive, twin, overrides, options);

  const reports::DriveSummary summary = reports::summary_of(fit);
  reports::OutputFolder folder{arguments.out, reports::plan_of_fit_files()};
  reports::write_fit_files(folder, fit, summary);
  const ExitStatus status = conclude(arguments, folder, summary, fit.after);
  fmt::print(
      "      to use them, give --parameters {}\n",
      reports::printable(reports::shell_quoted((folder.root() / sim::kParametersJson).string())));
  return status;
}

}  // namespace steertwin::cli
