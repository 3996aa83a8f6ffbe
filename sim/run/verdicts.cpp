#include "sim/run/verdicts.hpp"

#include <fmt/format.h>

namespace steertwin::sim {
namespace {

using spec::Check;
using spec::Status;

/// Turns the verdict on a requirement round: now it must have been broken.
void expect_violation(spec::Requirement requirement, std::vector<Check>& checks) {
  const std::string id{spec::id_of(requirement)};
  Check verdict{
      .name = "The scenario breaks " + id,
      .requirement = id,
      .status = Status::failed,
      .message = "it is listed under \"violates\", but no monitor or invariant saw it break"};
  for (Check& check : checks) {
    if (check.requirement == id && check.status == Status::failed) {
      check.status = Status::note;
      check.message = "broken as intended: " + check.message;
      verdict.status = Status::passed;
      verdict.time = check.time;
      verdict.message = check.message;
    }
  }
  checks.push_back(std::move(verdict));
}

}  // namespace

std::vector<Check> judge(const Scenario& scenario, const Player& player) {
  const Rig& rig = player.rig();
  std::vector<Check> checks = rig.checks();
  for (const spec::RequirementInfo& info : spec::all_requirements()) {
    if (std::ranges::find(scenario.violates, info.requirement) != scenario.violates.end()) {
      expect_violation(info.requirement, checks);
    }
  }
  if (const std::optional<Check> halt = player.halt()) {
    checks.push_back(*halt);
  }
  if (const std::uint64_t lost = rig.bus().statistics().frames_lost_to_full_queue; lost > 0) {
    checks.push_back({.name = "Transmit queues",
                      .status = Status::note,
                      .message = fmt::format("{} frames were lost to a full queue", lost)});
  }
  const auto events = rig.events().entries();
  if (const auto found = std::ranges::find_if(events, &EventLog::Entry::is_epas_fault);
      found != events.end()) {
    checks.push_back({.name = "EPAS",
                      .status = Status::note,
                      .time = found->time,
                      .message = fmt::format("at {}, {}: {}", spec::stamp(found->time),
                                             EventLog::what(*found), rig.events().cause(*found))});
  }
  for (const std::string& note : scenario.notes) {
    checks.push_back({.name = "Scenario file", .status = Status::note, .message = note});
  }
  return checks;
}

}  // namespace steertwin::sim
