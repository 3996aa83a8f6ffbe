#include "cli/commands/serve_command.hpp"

#include <fmt/format.h>

#include <fstream>

#include "cli/arguments.hpp"
#include "cli/execution.hpp"
#include "reports/console/console.hpp"
#include "reports/console/live_text.hpp"
#include "reports/files/result_files.hpp"
#include "reports/files/trace_writer.hpp"
#include "reports/text.hpp"
#include "sim/catalog/platforms.hpp"
#include "sim/input/json_fields.hpp"
#include "sim/input/numbers.hpp"
#include "sim/input/text_file.hpp"
#include "sim/live/server.hpp"
#include "sim/scenario/scenario_reader.hpp"

namespace steertwin::cli {
namespace {

using reports::shell_quoted;
using sim::live::Server;

sim::JsonDocument read_document(const ServeArguments& arguments) {
  if (arguments.scenario) {
    return {*arguments.scenario, sim::read_text_file(*arguments.scenario)};
  }
  if (!arguments.platform) {
    throw sim::InputError{"serve needs --platform, a scenario, or both"};
  }
  return sim::JsonDocument{sim::blank_scenario(*read_platform(arguments))};
}

bus::Time read_duration(const std::string& text) {
  try {
    return sim::as_positive_time({.type = sim::Json::Type::text, .text = text});
  } catch (const sim::InputError& error) {
    throw sim::InputError{fmt::format("--duration: {}", error.what())};
  }
}

sim::Scenario scenario_of(const sim::JsonDocument& document, const ServeArguments& arguments,
                          const sim::Overrides& overrides) {
  std::vector<sim::PlannedRun> plan = sim::plan_runs(document, read_platform(arguments), overrides);
  if (plan.size() > 1) {
    throw sim::InputError{"the scenario has several platforms; choose one with --platform"};
  }
  sim::Scenario scenario = std::move(*plan.front().scenario);
  if (arguments.duration) {
    scenario.duration = read_duration(*arguments.duration);
  }
  if (arguments.controller) {
    sim::require_angle_servo(scenario.config.platform);
  }
  Libraries{arguments}.install_in(scenario);
  return scenario;
}

std::uint16_t read_port(const std::string& text) {
  const std::optional<std::uint64_t> port = sim::parse_whole_number(text);
  if (!port || *port > std::numeric_limits<std::uint16_t>::max()) {
    throw sim::InputError{fmt::format(
        "--socketcand {}: expected a port up to 65535, or 0 for a free one", sim::in_quotes(text))};
  }
  return static_cast<std::uint16_t>(*port);
}

/// Returns a line for each.
std::vector<std::string> open_links(const ServeArguments& arguments, Server& server) {
  std::vector<std::string> lines;
  const bool has_other = arguments.slcan_ptys > 0 || arguments.socketcan_interface;
  if (arguments.socketcand_port || arguments.listen_address || !has_other) {
    const std::uint16_t port = read_port(arguments.socketcand_port.value_or("29536"));
    const std::string address = arguments.listen_address.value_or("127.0.0.1");
    lines.push_back("socketcand on " + server.listen_socketcand(address, port));
  }
  for (int pty = 0; pty < arguments.slcan_ptys; ++pty) {
    lines.push_back("slcan on " + server.open_slcan());
  }
  if (arguments.socketcan_interface) {
    lines.push_back("SocketCAN on " + server.open_socketcan(*arguments.socketcan_interface));
  }
  return lines;
}

/// A live run cannot be made again. So its file is not among the folder's own, which the next
/// command removes, and it takes a name that is free.
std::filesystem::path save_replay(const std::filesystem::path& folder, const std::string& text) {
  std::filesystem::path path = folder / "replay.json";
  for (int number = 2; std::filesystem::exists(std::filesystem::symlink_status(path)); ++number) {
    path = folder / fmt::format("replay-{}.json", number);
  }
  if (!(std::ofstream{path, std::ios::binary} << text << std::flush)) {
    throw sim::InputError{fmt::format("{}: cannot write it", path.string())};
  }
  return path;
}

}  // namespace

ExitStatus serve_command(const ServeArguments& arguments) {
  const sim::Overrides overrides = read_overrides(arguments);
  const sim::JsonDocument document = read_document(arguments);
  const sim::Scenario scenario = scenario_of(document, arguments, overrides);
  const std::string platform{bus::name_of(scenario.config.platform)};

  // The links come first, so that one that cannot be had leaves the earlier results alone.
  std::optional<reports::Console> console;
  Server server{{
      .on_join = [&](const std::string& name) { console->print_news(name + ": connected"); },
      .on_leave = [&](const auto& account) { console->print_news(reports::account_line(account)); },
      .on_status =
          [&](const sim::Rig& rig, std::size_t count) {
            console->show_status(reports::status_line(rig, count));
          },
  }};
  const std::vector<std::string> links = open_links(arguments, server);

  const reports::TraceFiles traces = reports::trace_files_in("live/" + platform);
  reports::OutputFolder::Plan files = reports::plan_of_result_files();
  files.needed.insert(files.needed.end(), {traces.can_log, traces.signals});
  reports::OutputFolder folder{arguments.out, files};
  reports::TraceWriter writer{folder, traces};
  console.emplace(arguments.program, folder);
  console->print_news(
      fmt::format("{}\n{} is running. Ctrl-C ends it.", fmt::join(links, "\n"), platform));

  auto [result, frames] = server.serve(scenario, &writer);
  const bus::Time duration = result.duration;
  const std::string replay =
      save_replay(folder.root(),
                  sim::live::replay_text(document.root(), overrides, scenario, frames, duration));
  writer.commit();
  // In the same folder, the replay's results would take the place of these.
  const std::string replay_out = " --out " + shell_quoted(as_operand(folder.root() / "replayed"));
  reports::RunReport report{.scenario_path = replay,
                            .platform = scenario.config.platform,
                            .result = std::move(result),
                            .files = traces,
                            .reproduce_arguments = "run " + shell_quoted(as_operand(replay)) +
                                                   library_options(arguments) + replay_out,
                            .captions = scenario.captions};
  add_plots(sim::live::replay_of(scenario, frames, duration), report);
  reports::write_result_files(folder, {&report, 1});

  console->print_run(report);
  console->print_summary({&report, 1});
  console->print_news(reports::printable(fmt::format(
      "      replay it with: {} {}", shell_quoted(arguments.program), report.reproduce_arguments)));
  if (const bus::Time end = frames.replayable(duration); end < duration) {
    console->print_news(fmt::format(
        "      note: the replay and the plots end at {:.1f} s, after the clients' first {} frames",
        bus::to_seconds(end), sim::live::ClientFrames::kMost));
  }
  return report.passed() ? ExitStatus::all_held : ExitStatus::check_failed;
}

}  // namespace steertwin::cli
