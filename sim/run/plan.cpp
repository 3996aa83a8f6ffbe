#include "sim/run/plan.hpp"

#include <fmt/format.h>

#include <set>

#include "sim/input/json_fields.hpp"
#include "sim/input/numbers.hpp"
#include "sim/input/text_file.hpp"
#include "sim/run/scenario_finder.hpp"
#include "sim/scenario/scenario_reader.hpp"

namespace steertwin::sim {
namespace {

void check_variables(const Overrides& overrides, const std::set<std::string>& declared) {
  const Names names{declared.begin(), declared.end()};
  for (const VariableValue& variable : overrides.variables) {
    if (!find_name(variable.name, names)) {
      throw InputError{
          fmt::format("--set: {} is neither a parameter nor a variable of these scenarios{}",
                      in_quotes(variable.name), hint_for_variable(variable.name, names))};
    }
  }
}

std::vector<PlannedRun> read_all(const std::vector<FoundFile>& files, const Overrides& overrides) {
  std::vector<PlannedRun> runs;
  std::set<std::string> declared;
  bool all_read = true;
  for (const FoundFile& found : files) {
    try {
      if (!found.error.empty()) {
        throw InputError{found.error};
      }
      for (Scenario& scenario : read_scenario(found.path, read_text_file(found.path), overrides)) {
        declared.insert(scenario.variables.begin(), scenario.variables.end());
        const std::string_view platform = bus::name_of(scenario.config.platform);
        runs.push_back({.path = found.path,
                        .trace_folder = fmt::format("{}/{}", found.label, platform),
                        .scenario = std::move(scenario)});
      }
    } catch (const InputError& error) {
      runs.push_back({.path = found.path, .error = error.what()});
      all_read = false;
    }
  }
  // A file that could not be read may be the one that declares the variable.
  if (all_read) {
    check_variables(overrides, declared);
  }
  return runs;
}

void keep_only(std::optional<bus::Platform> platform, std::vector<PlannedRun>& runs) {
  if (!platform) {
    return;
  }
  std::erase_if(runs, [platform](const PlannedRun& run) {
    return run.scenario && run.scenario->config.platform != *platform;
  });
  if (runs.empty()) {
    throw InputError{
        fmt::format("nothing to run: none of these scenarios is for {}", bus::name_of(*platform))};
  }
}

}  // namespace

Shard parse_shard(std::string_view text) {
  const std::size_t slash = text.find('/');
  const auto index = parse_whole_number(text.substr(0, slash));
  const auto count = parse_whole_number(text.substr(slash + 1));
  if (slash == std::string_view::npos || !index || !count || *index < 1 || *index > *count) {
    throw InputError{
        fmt::format("--shard {}: expected I/N with I from 1 to N, such as 2/4", in_quotes(text))};
  }
  return {.index = *index, .count = *count};
}

std::vector<PlannedRun> plan_runs(const Selection& selection, const Overrides& overrides) {
  const std::vector<FoundFile> files = find_scenarios(selection.paths);
  if (files.empty()) {
    const bool is_campaign = std::ranges::any_of(selection.paths, is_campaign_name);
    throw InputError{fmt::format("nothing to run: no scenario file in {}{}",
                                 fmt::join(selection.paths, ", "),
                                 is_campaign ? ". `steertwin sweep` runs a campaign" : "")};
  }
  std::vector<PlannedRun> runs = read_all(files, overrides);
  keep_only(selection.platform, runs);

  const auto [index, count] = selection.shard;
  if (index > runs.size()) {
    throw InputError{
        fmt::format("nothing to run: shard {}/{} of {} runs is empty", index, count, runs.size())};
  }
  std::vector<PlannedRun> share;
  for (std::size_t position = 0; position < runs.size(); ++position) {
    if (position % count == index - 1) {
      share.push_back(std::move(runs[position]));
    }
  }
  return share;
}

std::vector<PlannedRun> plan_runs(JsonDocument document, std::optional<bus::Platform> platform,
                                  const Overrides& overrides) {
  std::vector<PlannedRun> runs;
  for (Scenario& scenario : read_scenario(std::move(document), overrides)) {
    check_variables(overrides, {scenario.variables.begin(), scenario.variables.end()});
    runs.push_back({.path = "", .scenario = std::move(scenario)});
  }
  keep_only(platform, runs);
  return runs;
}

Scenario bare_scenario(bus::Platform platform, const Overrides& overrides,
                       std::string_view why_no_initial) {
  overrides.refuse_initial(why_no_initial);
  return *plan_runs(JsonDocument{blank_scenario(platform)}, platform, overrides).front().scenario;
}

}  // namespace steertwin::sim
