#include "cli/program.hpp"

#include <fmt/format.h>

#include <CLI/CLI.hpp>

#include "bus/dbc.hpp"
#include "cli/campaigns/campaign_command.hpp"
#include "cli/campaigns/merge_command.hpp"
#include "cli/commands/check_command.hpp"
#include "cli/commands/convert_command.hpp"
#include "cli/commands/drive_commands.hpp"
#include "cli/commands/run_command.hpp"
#include "cli/commands/serve_command.hpp"
#include "cli/commands/servo_command.hpp"
#include "reports/console/console.hpp"
#include "reports/console/listing.hpp"
#include "sim/catalog/platforms.hpp"
#include "sim/scenario/overrides.hpp"

namespace steertwin::cli {
namespace {

constexpr const char* kLogHelp = "candump, ASC, BLF, TRC or SavvyCAN CSV; - for a pipe";

template <typename Arguments>
void add_parameters(CLI::App& command, Arguments& arguments, const std::string& help) {
  command.add_option("--set", arguments.settings, help)
      ->type_name("NAME=VALUE")
      ->allow_extra_args(false);
  command
      .add_option("--parameters", arguments.parameter_files, "Read parameters from a JSON object")
      ->type_name("FILE")
      ->allow_extra_args(false);
}

void add_out(CLI::App& command, std::string& out) {
  command.add_option("--out", out, "Where results go (default: steertwin-out)")->type_name("DIR");
}

void add_simulation(CLI::App& command, SimulationArguments& arguments,
                    const std::string& seed_help = "Use this seed in place of each scenario's") {
  command.add_option("--seed", arguments.seed, seed_help)->type_name("N");
  add_parameters(command, arguments, "Set a parameter or a variable; may be repeated");
  command.add_option("--controller", arguments.controller, "Run this library as the angle servo")
      ->type_name("LIB");
  add_out(command, arguments.out);
}

void add_firmware(CLI::App& command, SimulationArguments& arguments) {
  command.add_option("--firmware", arguments.firmware, "Run this library as the steering firmware")
      ->type_name("LIB");
}

void add_jobs(CLI::App& command, std::optional<std::string>& jobs) {
  command.add_option("--jobs", jobs, "Runs at a time (default: one for each core)")->type_name("N");
}

template <typename Arguments>
void add_sharing(CLI::App& command, Arguments& arguments) {
  add_jobs(command, arguments.jobs);
  command.add_option("--shard", arguments.shard, "Run only the I-th of N shares, from 1")
      ->type_name("I/N");
}

CLI::App* add_run(CLI::App& app, RunArguments& arguments) {
  CLI::App* const run = app.add_subcommand("run", "Run scenario files, or folders of them");
  run->add_option("PATH", arguments.paths, "Scenario files and folders")->type_name("")->required();
  run->add_option("--platform", arguments.platform, "Run only on this platform")->type_name("P");
  add_simulation(*run, arguments);
  add_firmware(*run, arguments);
  add_sharing(*run, arguments);
  run->add_option("--trace", arguments.trace, "Which runs get traces (default: all)")
      ->type_name("all|failed|none");
  return run;
}

void add_campaign(CLI::App& command, CampaignArguments& arguments, const std::string& seed_help) {
  command.add_option("--platform", arguments.platform, "Run only on this platform")->type_name("P");
  add_simulation(command, arguments, seed_help);
  add_firmware(command, arguments);
  add_sharing(command, arguments);
  command.add_flag("--restart", arguments.restart, "Discard unfinished results; do not resume")
      ->disable_flag_override();
}

CLI::App* add_sweep(CLI::App& app, CampaignArguments& arguments) {
  CLI::App* const sweep =
      app.add_subcommand("sweep", "Run a scenario over grids and distributions");
  sweep->add_option("CAMPAIGN", arguments.campaign_path, "Names a scenario, and what to vary")
      ->type_name("")
      ->required();
  add_campaign(*sweep, arguments, "Use this seed in place of the campaign's");
  return sweep;
}

CLI::App* add_explore(CLI::App& app, CampaignArguments& arguments) {
  CLI::App* const explore = app.add_subcommand("explore", "Search random timelines for violations");
  explore->add_option("--runs", arguments.runs, "On all platforms together (default: 1000)")
      ->type_name("N");
  add_campaign(*explore, arguments, "Of the search (default: 1)");
  return explore;
}

CLI::App* add_merge(CLI::App& app, MergeArguments& arguments) {
  CLI::App* const merge = app.add_subcommand("merge", "Join the shards of a sweep or a search");
  merge->add_option("DIR", arguments.folders, "The output folder of each shard")
      ->type_name("")
      ->required();
  add_out(*merge, arguments.out);
  return merge;
}

CLI::App* add_servo(CLI::App& app, ServoArguments& arguments) {
  CLI::App* const servo = app.add_subcommand("servo", "Measure the angle servo, or your own");
  servo->add_option("--platform", arguments.platform, "fca_wk2 or ford_u6")
      ->type_name("P")
      ->required();
  servo->add_option("--speeds", arguments.speeds, "In m/s (default: 3,10,30)")
      ->type_name("V,...")
      ->delimiter(',')
      ->allow_extra_args(false);
  add_simulation(*servo, arguments);
  return servo;
}

CLI::App* add_serve(CLI::App& app, ServeArguments& arguments) {
  CLI::App* const serve = app.add_subcommand("serve", "Run in real time for outside CAN clients");
  serve->add_option("SCENARIO", arguments.scenario, "One to run alongside")->type_name("");
  serve->add_option("--platform", arguments.platform, "Needed unless the scenario has only one")
      ->type_name("P");
  serve
      ->add_option("--socketcand", arguments.socketcand_port,
                   "Listen on this port; 0 takes a free one (default, with no other link: 29536)")
      ->type_name("PORT");
  serve->add_option("--listen", arguments.listen_address, "Its address (default: 127.0.0.1)")
      ->type_name("ADDRESS");
  serve->add_flag("--slcan", arguments.slcan_ptys, "Make a pty that speaks slcan; may be repeated")
      ->disable_flag_override();
  serve->add_option("--socketcan", arguments.socketcan_interface, "Join this SocketCAN interface")
      ->type_name("NAME");
  serve->add_option("--duration", arguments.duration, "Default: the scenario's, or until Ctrl-C")
      ->type_name("T");
  add_simulation(*serve, arguments);
  add_firmware(*serve, arguments);
  return serve;
}

CLI::App* add_check(CLI::App& app, CheckArguments& arguments) {
  CLI::App* const check = app.add_subcommand("check", "Judge a recorded CAN log");
  check->add_option("LOG", arguments.log, kLogHelp)->type_name("")->required();
  check->add_option("--platform", arguments.platform, "Default: told from the frames")
      ->type_name("P");
  check->add_option("--channel", arguments.channel, "Default: the one that has the module")
      ->type_name("NAME");
  add_parameters(*check, arguments, "Say how the module is configured; may be repeated");
  check
      ->add_option("--jitter-ms", arguments.jitter_ms,
                   "Tolerance of each stamp (default: measured, 0.5 to 3)")
      ->type_name("MS");
  check
      ->add_option("--latency-ms", arguments.latency_ms,
                   "Tolerance of a report's delay (default: 3)")
      ->type_name("MS");
  check
      ->add_option("--drift-ppm", arguments.drift_ppm,
                   "Tolerance of the module's clock (default: 1000)")
      ->type_name("PPM");
  check
      ->add_option("--lost-frames", arguments.lost_frames,
                   "Of one message, that may be lost in a row (default: 2)")
      ->type_name("N");
  add_out(*check, arguments.out);
  return check;
}

void add_drive(CLI::App& command, DriveArguments& arguments) {
  command.add_option("DRIVE", arguments.drive, "A CSV file or a CAN log; - for a pipe")
      ->type_name("")
      ->required();
  command.add_option("--platform", arguments.platform, "The one nearest to the car")
      ->type_name("P")
      ->required();
  command
      .add_option("--column", arguments.columns,
                  "Map a column, as in speed_mps=v:km/h; may be repeated")
      ->type_name("NAME=HEADING[:UNIT]")
      ->allow_extra_args(false);
  command
      .add_option("--channel", arguments.channel, "Of a log (default: the one that has the module)")
      ->type_name("NAME");
}

CLI::App* add_replay(CLI::App& app, DriveArguments& arguments) {
  CLI::App* const replay =
      app.add_subcommand("replay", "Drive the twin from a recording, and compare");
  add_drive(*replay, arguments);
  add_simulation(*replay, arguments, "Of the sensors' noise (default: 1)");
  add_firmware(*replay, arguments);
  return replay;
}

CLI::App* add_fit(CLI::App& app, DriveArguments& arguments) {
  CLI::App* const fit = app.add_subcommand("fit", "Fit the twin's parameters to a recording");
  add_drive(*fit, arguments);
  fit->add_option("--hold-out", arguments.hold_out,
                  "The share at its end that is only scored (default: 0.25)")
      ->type_name("SHARE");
  add_parameters(*fit, arguments, "Start from this value, such as the car's mass; may be repeated");
  fit->add_option("--keep", arguments.kept_names, "Do not fit this parameter; may be repeated")
      ->type_name("NAME")
      ->allow_extra_args(false);
  add_jobs(*fit, arguments.jobs);
  add_out(*fit, arguments.out);
  return fit;
}

struct ListArguments {
  std::string topic;
  std::string platform = "fca_wk2";
};

void add_list(CLI::App& app, ListArguments& arguments) {
  CLI::App* const list = app.add_subcommand("list", "Show what a scenario can name");
  list->add_option("TOPIC", arguments.topic, "signals, parameters, inputs, faults or requirements")
      ->type_name("")
      ->required();
  list->add_option("--platform", arguments.platform, "For this platform (default: fca_wk2)")
      ->type_name("P");
}

CLI::App* add_dbc(CLI::App& app, std::string& platform) {
  CLI::App* const dbc = app.add_subcommand("dbc", "Print a platform's DBC");
  dbc->add_option("--platform", platform, "For this platform")->type_name("P")->required();
  return dbc;
}

CLI::App* add_convert(CLI::App& app, ConvertArguments& arguments) {
  CLI::App* const convert = app.add_subcommand("convert", "Convert a CAN log");
  convert->add_option("IN", arguments.in, kLogHelp)->type_name("")->required();
  convert->add_option("OUT", arguments.out, "Its suffix picks the format: .log, .asc or .pcap")
      ->type_name("")
      ->required();
  return convert;
}

/// The library would only say that a command is required.
void check_command_name(const CLI::App& app, std::span<char*> words) {
  if (words.size() < 2 || std::string_view{words[1]}.starts_with('-')) {
    return;
  }
  sim::Names commands;
  for (const CLI::App* command : app.get_subcommands({})) {
    commands.emplace_back(command->get_name());
  }
  std::ignore = sim::index_of_name("command", words[1], commands);
}

ExitStatus dispatch(std::span<char*> words) {
  CLI::App app{"A deterministic simulator for steer-by-wire modules on CAN.", "steertwin"};
  app.set_version_flag("--version", "steertwin " STEERTWIN_VERSION);
  app.footer("Exit status: 0 all held, 1 a check failed, 2 bad usage or input.");
  app.ignore_case()->require_subcommand(1);
  RunArguments run_arguments;
  run_arguments.program = words[0];
  ListArguments list_arguments;
  const CLI::App* const run = add_run(app, run_arguments);
  add_list(app, list_arguments);
  std::string dbc_platform;
  const CLI::App* const dbc = add_dbc(app, dbc_platform);
  CheckArguments check_arguments;
  check_arguments.program = words[0];
  const CLI::App* const check = add_check(app, check_arguments);
  ConvertArguments convert_arguments;
  const CLI::App* const convert = add_convert(app, convert_arguments);
  ServoArguments servo_arguments;
  servo_arguments.program = words[0];
  const CLI::App* const servo = add_servo(app, servo_arguments);
  ServeArguments serve_arguments;
  serve_arguments.program = words[0];
  const CLI::App* const serve = add_serve(app, serve_arguments);
  CampaignArguments campaign_arguments;
  campaign_arguments.program = words[0];
  const CLI::App* const sweep = add_sweep(app, campaign_arguments);
  const CLI::App* const explore = add_explore(app, campaign_arguments);
  MergeArguments merge_arguments;
  merge_arguments.program = words[0];
  const CLI::App* const merge = add_merge(app, merge_arguments);
  DriveArguments drive_arguments;
  drive_arguments.program = words[0];
  const CLI::App* const replay = add_replay(app, drive_arguments);
  const CLI::App* const fit = add_fit(app, drive_arguments);

  check_command_name(app, words);
  try {
    app.parse(static_cast<int>(words.size()), words.data());
  } catch (const CLI::Success& request) {
    app.exit(request);
    return ExitStatus::all_held;
  } catch (const CLI::ParseError& error) {
    throw sim::InputError{fmt::format("{}. Try --help", error.what())};
  }

  if (run->parsed()) {
    return run_command(run_arguments);
  }
  if (check->parsed()) {
    return check_command(check_arguments);
  }
  if (convert->parsed()) {
    return convert_command(convert_arguments);
  }
  if (servo->parsed()) {
    return servo_command(servo_arguments);
  }
  if (serve->parsed()) {
    return serve_command(serve_arguments);
  }
  if (sweep->parsed() || explore->parsed()) {
    return campaign_command(campaign_arguments);
  }
  if (merge->parsed()) {
    return merge_command(merge_arguments);
  }
  if (replay->parsed()) {
    return replay_command(drive_arguments);
  }
  if (fit->parsed()) {
    return fit_command(drive_arguments);
  }
  if (dbc->parsed()) {
    fmt::print("{}", bus::dbc_of(sim::platform_named(dbc_platform)));
    return ExitStatus::all_held;
  }
  fmt::print("{}",
             reports::listing(list_arguments.topic, sim::platform_named(list_arguments.platform)));
  return ExitStatus::all_held;
}

}  // namespace

int run_program(std::span<char*> words) {
  try {
    return static_cast<int>(dispatch(words));
  } catch (const std::exception& error) {
    reports::print_error(error.what());
    return static_cast<int>(ExitStatus::bad_input);
  }
}

}  // namespace steertwin::cli
