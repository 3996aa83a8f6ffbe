#include "spec/monitors/override_monitor.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <string>

namespace steertwin::spec {
namespace {

std::string effort_text(const Effort& effort) {
  return fmt::format("{0} {2} against a threshold of {1} {2}", effort.reading, effort.threshold,
                     effort.unit);
}

}  // namespace

void OverrideMonitor::observe(const Evidence& evidence, ControlVerdicts& verdicts) {
  const bool latched = evidence.status.overridden;
  const bool was_latched = evidence.previous && evidence.previous->overridden;
  if (was_latched && latched) {
    judge_standing(evidence, verdicts);
  } else if (was_latched) {
    if (judge_release(evidence, verdicts)) {
      return;
    }
  } else if (latched) {
    latched_at_ = evidence.timing.time;
  }

  if (evidence.effort.at_threshold) {
    judge_setting(evidence, verdicts);
  }
  if (!was_latched && (latched || evidence.effort.at_threshold)) {
    judge_ignoring(evidence, verdicts);
  }
}

void OverrideMonitor::judge_setting(const Evidence& evidence, ControlVerdicts& verdicts) const {
  const bus::Time time = evidence.timing.time;
  const Command& last = evidence.commands.candidates.back();
  const bool heeded = std::ranges::none_of(evidence.commands.candidates, &Command::may_ignore);
  // A module that has missed the timeout is blamed for that alone.
  const bool lapsed = last.ignore && (evidence.status.timed_out || evidence.host_may_be_replaced) &&
                      evidence.timing.built.earliest - last.time >= timeout_.latest;
  if (!heeded && !lapsed) {
    return;
  }

  Verdict& verdict = heeded ? verdicts.override_latch : verdicts.ignore;
  if (evidence.status.overridden) {
    verdict.pass(time);
    return;
  }
  const Basis basis = heeded && evidence.status.enabled ? Basis::sequence : Basis::filled_in;
  verdict.fail({time, basis}, [&] {
    const std::string why = heeded ? std::string{"no IGNORE is in force"}
                                   : fmt::format("the IGNORE of {} has lapsed", stamp(last.time));
    return fmt::format("OVERRIDE = 0 at {} with {}, and {}", stamp(time),
                       effort_text(evidence.effort), why);
  });
}

void OverrideMonitor::judge_ignoring(const Evidence& evidence, ControlVerdicts& verdicts) const {
  if (!ignored_throughout(evidence)) {
    return;
  }
  const bus::Time time = evidence.timing.time;
  if (!evidence.status.overridden) {
    verdicts.ignore.pass(time);
    return;
  }
  verdicts.ignore.fail({time, Basis::absence}, [&] {
    return fmt::format("OVERRIDE rose at {} with {}, though every command since {} had IGNORE = 1",
                       stamp(time), effort_text(evidence.effort),
                       stamp(evidence.commands.recent.front().time));
  });
}

bool OverrideMonitor::judge_release(const Evidence& evidence, ControlVerdicts& verdicts) const {
  const bus::Time time = evidence.timing.time;
  const CommandView& commands = evidence.commands;
  if (commands.last_clear < evidence.timing.since) {
    // A request that was refused earlier must not act now.
    const bool refused_earlier = commands.last_clear >= latched_at_;
    const bool stray_explains = commands.last_stray.timed.time > commands.recent.front().time &&
                                commands.last_stray.timed.time != commands.last_short_clear;
    verdicts.fail_or_blame_stray(refused_earlier ? verdicts.clear : verdicts.override_latch,
                                 Basis::absence, stray_explains, evidence, [&] {
                                   return fmt::format(
                                       "OVERRIDE fell at {}, with no rising EN or CLEAR since {}",
                                       stamp(time),
                                       stamp(refused_earlier ? commands.last_clear : latched_at_));
                                 });
    return true;
  }

  const bool heeded = std::ranges::none_of(commands.candidates, &Command::may_ignore);
  if (evidence.effort.stayed_at_threshold || (evidence.effort.at_threshold && heeded)) {
    verdicts.clear.fail(time, [&] {
      return fmt::format("the request of {} cleared OVERRIDE at {}, with {}",
                         stamp(commands.last_clear), stamp(time), effort_text(evidence.effort));
    });
    return true;
  }
  const bool short_frame = commands.last_clear == commands.last_short_clear;
  (short_frame ? verdicts.short_clear : verdicts.clear).pass(time);
  return false;
}

void OverrideMonitor::judge_standing(const Evidence& evidence, ControlVerdicts& verdicts) {
  const CommandView& commands = evidence.commands;
  const auto request = std::ranges::find_if(commands.newly_seen, &Command::asks_to_clear);
  const bool full_request = request != commands.newly_seen.end();
  // A tripped watchdog refuses every request.
  if ((!full_request && commands.newly_seen_short_clear == bus::kNever) ||
      evidence.fault_may_have_stood()) {
    return;
  }

  const bus::Time time = evidence.timing.time;
  const Effort& effort = evidence.effort;
  if (effort.stayed_at_threshold) {
    verdicts.clear.pass(time);
    return;
  }
  // A module that clears and engages can push against the driver and trip the latch again.
  const bool may_have_engaged =
      evidence.host_may_be_replaced || std::ranges::any_of(commands.recent, &Command::may_enable);
  if (may_have_engaged ? effort.stayed_far_below : effort.stayed_below) {
    const Basis basis = full_request && request->enable ? Basis::sequence : Basis::filled_in;
    (full_request ? verdicts.clear : verdicts.short_clear).fail({time, basis}, [&] {
      const char* const full_name = full_request && request->clear ? "CLEAR" : "rising EN";
      return fmt::format("OVERRIDE still stands at {} after the {} at {}, with a steady {}",
                         stamp(time), full_request ? full_name : "4-byte CLEAR",
                         stamp(full_request ? request->time : commands.newly_seen_short_clear),
                         effort_text(effort));
    });
  }
}

bool OverrideMonitor::ignored_throughout(const Evidence& evidence) const {
  return evidence.previous && !evidence.previous->timed_out && !evidence.status.timed_out &&
         !evidence.host_may_be_replaced && !evidence.fault_may_have_stood() &&
         evidence.held_throughout(&Command::ignore, timeout_);
}

}  // namespace steertwin::spec
