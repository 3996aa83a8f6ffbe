#include "spec/monitors/engage_monitor.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <span>

namespace steertwin::spec {
namespace {

bool nothing_can_have_disengaged(const Evidence& evidence) {
  if (!evidence.timing.unbroken || !evidence.previous || !evidence.previous->enabled) {
    return false;
  }
  // The last report showed EN = 1, so it had seen the first command that asks for it.
  const auto recent = evidence.commands.recent;
  const std::span<const Command> asking{std::ranges::find_if(recent, &Command::asks_to_engage),
                                        recent.end()};
  if (recent.front().unknown() || !std::ranges::all_of(asking, &Command::asks_to_engage)) {
    return false;
  }
  // An override can be set and cleared between two reports.
  const bool may_have_cleared = evidence.commands.last_short_clear >= evidence.timing.since ||
                                evidence.commands.last_inner_clear >= evidence.timing.since ||
                                std::ranges::any_of(asking.subspan(1), &Command::clear);
  return !may_have_cleared || evidence.effort.stayed_far_below;
}

/// A lone command that a log has lost can turn EN, but only until the next.
bool outlasts_a_command(const Evidence& evidence) {
  return evidence.previous && evidence.previous->enabled == evidence.status.enabled &&
         !evidence.commands.newly_seen.empty();
}

}  // namespace

Obligation EngageMonitor::observe(const Evidence& evidence, bool may_have_timed_out,
                                  ControlVerdicts& verdicts) {
  const ModuleStatus& status = evidence.status;
  const bool wanted = !status.timed_out && !status.overridden && !status.faulted &&
                      std::ranges::all_of(evidence.commands.candidates, &Command::asks_to_engage);
  judge_unasked(evidence, verdicts);
  judge_rearming(evidence, wanted, verdicts);
  update_armed(evidence);

  if (!wanted || !surely_armed_ || may_have_timed_out) {
    return Obligation::none;
  }
  return nothing_can_have_disengaged(evidence) ? Obligation::stay_engaged : Obligation::engage;
}

void EngageMonitor::judge_unasked(const Evidence& evidence, ControlVerdicts& verdicts) {
  const CommandView& commands = evidence.commands;
  // Before the first command, the power-up rule is the one at stake.
  if (evidence.host_may_be_replaced || !commands.candidates.back().full() ||
      std::ranges::any_of(commands.candidates, &Command::may_enable)) {
    return;
  }
  const bus::Time time = evidence.timing.time;
  if (!evidence.status.enabled) {
    verdicts.disabled.pass(time);
    return;
  }
  const bool stray_explains = commands.stray_is_newest() && commands.last_stray.enable;
  const Basis basis = outlasts_a_command(evidence) ? Basis::sequence : Basis::absence;
  verdicts.fail_or_blame_stray(verdicts.disabled, basis, stray_explains, evidence, [&] {
    return fmt::format("EN = 1 at {}, though the command at {} has EN = 0", stamp(time),
                       stamp(commands.candidates.back().time));
  });
}

void EngageMonitor::judge_rearming(const Evidence& evidence, bool wanted,
                                   ControlVerdicts& verdicts) {
  if (evidence.status.faulted) {
    last_fault_ = evidence.timing;
    return;
  }
  if (evidence.commands.last_rise >= last_fault_.built.earliest) {
    return;
  }
  const bus::Time time = evidence.timing.time;
  if (evidence.status.enabled) {
    verdicts.rearm.fail(time, [&] {
      return fmt::format("EN = 1 at {}, with no rising EN since the fault last reported at {}",
                         stamp(time), stamp(last_fault_.time));
    });
  } else if (wanted) {
    verdicts.rearm.pass(time);
  }
}

void EngageMonitor::update_armed(const Evidence& evidence) {
  if (evidence.fault_may_have_stood() || !evidence.timing.unbroken) {
    surely_armed_ = false;
    fault_possible_until_ = evidence.timing.time;
  }
  if (surely_armed_) {
    return;
  }
  const auto rearms = [this](const Command& command) {
    return command.rising && command.time > fault_possible_until_;
  };
  surely_armed_ = (evidence.status.enabled && !evidence.status.faulted) ||
                  std::ranges::any_of(evidence.commands.newly_seen, rearms);
}

void require_engaged(const Evidence& evidence, Verdict& verdict, ControlVerdicts& verdicts,
                     Basis basis) {
  const bus::Time time = evidence.timing.time;
  if (evidence.status.enabled) {
    verdict.pass(time);
    return;
  }
  const CommandView& commands = evidence.commands;
  const bool stray_explains = commands.stray_is_newest() && !commands.last_stray.enable;
  basis = outlasts_a_command(evidence) ? basis : std::min(basis, Basis::absence);
  verdicts.fail_or_blame_stray(verdict, basis, stray_explains, evidence, [&] {
    const bool fell = evidence.previous && evidence.previous->enabled;
    return fmt::format(
        "EN {} at {} with a reading of {} {}, though the command at {} has EN = 1 and no "
        "timeout, override or fault stands",
        fell ? "fell" : "is still 0", stamp(time), evidence.effort.reading, evidence.effort.unit,
        stamp(commands.candidates.front().time));
  });
}

}  // namespace steertwin::spec
