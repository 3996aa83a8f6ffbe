#include "sim/scenario/readers/timeline_reader.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "sim/input/json_fields.hpp"
#include "sim/scenario/caption.hpp"
#include "sim/scenario/readers/action_reader.hpp"

namespace steertwin::sim {
namespace {

std::optional<Time> fault_until(const ActionReader::Entry& entry) {
  if (entry.keyword != "fault") {
    return std::nullopt;
  }
  const TimedAction& start = entry.actions.front();
  if (std::get<action::SetFault>(start.action).fault.count) {
    return start.time;  // only the bus knows when it is spent
  }
  return entry.actions.size() > 1 ? entry.actions.back().time : kNever;
}

bool sets(Input input, const Scenario& scenario) {
  return std::ranges::any_of(scenario.timeline, [input](const TimedAction& timed) {
    const auto* const set = std::get_if<action::SetInput>(&timed.action);
    return set != nullptr && set->input == input;
  });
}

}  // namespace

void read_timeline(const Json& timeline, Scenario& scenario) {
  struct Entry {
    Time at{};
    const Json* json = nullptr;
  };
  std::vector<Entry> entries;
  for (const Json& entry : as_list(timeline)) {
    const Json* const at = find_member(entry, "at");
    entries.push_back({.at = at != nullptr ? as_time(*at) : Time::zero(), .json = &entry});
  }
  std::ranges::stable_sort(entries, {}, &Entry::at);

  ActionReader reader{scenario.config.platform};
  for (const Entry& entry : entries) {
    ActionReader::Entry read = reader.read(*entry.json, entry.at);
    scenario.captions.push_back({.time = entry.at,
                                 .text = caption_of(*entry.json, read.keyword),
                                 .fault_until = fault_until(read)});
    std::ranges::move(read.actions, std::back_inserter(scenario.timeline));
  }
  // The ends of faults were added with their beginnings.
  std::ranges::stable_sort(scenario.timeline, {}, &TimedAction::time);

  if (sets(Input::driver_angle, scenario) && !sets(Input::driver_grip, scenario)) {
    scenario.notes.emplace_back("driver.angle_deg has no effect while driver.grip is 0");
  }
  const auto late = std::ranges::upper_bound(entries, scenario.duration, {}, &Entry::at);
  if (late != entries.end()) {
    scenario.notes.push_back(
        fmt::format("the action on line {} comes after the end of the run, and never happens",
                    late->json->line));
  }
}

}  // namespace steertwin::sim
