#include "spec/monitors/timeout_monitor.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cstddef>

#include "spec/conditions.hpp"

namespace steertwin::spec {
namespace {

using namespace std::chrono_literals;

/// The module stamps what it receives with a clock that counts in steps.
constexpr bus::Time kClockResolution = 10us;
/// Shorter silences do not put "and not before" to the test.
constexpr bus::Time kTellingSilence = 80ms;

}  // namespace

Window command_timeout(const Tolerances& tolerances) {
  return drifted(kDataspeedTimeout, tolerances).widened(kClockResolution);
}

void TimeoutMonitor::power_up() {
  timed_out_since_power_up_ = true;
  last_carried_ = kLongAgo;
}

bool TimeoutMonitor::observe(const Evidence& evidence, ControlVerdicts& verdicts) {
  const CommandView& commands = evidence.commands;
  if (evidence.host_may_be_replaced) {
    timed_out_since_power_up_ = false;
    last_carried_ = evidence.timing.time;
    return true;
  }
  if (commands.candidates.back().kind == Command::Kind::none) {
    judge_power_up(evidence, verdicts);
    return true;
  }
  if (!evidence.timing.unbroken) {
    last_carried_ = evidence.timing.time;
  }

  const Silence conceivable = conceivable_silence(evidence);
  const bool history_known = !commands.recent.front().unknown() && commands.candidates[0].full();
  if (evidence.status.timed_out) {
    if (history_known) {
      judge_timed_out(evidence, conceivable, verdicts);
    }
    last_carried_ = last_shown_ = evidence.timing.time;
  } else {
    judge_fresh(evidence, verdicts);
    timed_out_since_power_up_ = false;
  }
  return !history_known || conceivable.length >= timeout_.earliest;
}

TimeoutMonitor::Silence TimeoutMonitor::proven_silence(const Evidence& evidence) const {
  const auto recent = evidence.commands.recent;
  const std::size_t first_candidate = recent.size() - evidence.commands.candidates.size();
  Silence held;
  Silence proven{.length = bus::kNever};
  for (std::size_t index = 0; index < recent.size(); ++index) {
    const Command& command = recent[index];
    if (index > 0) {
      // A silence that has ended still counts, unless a report can have carried its timeout.
      const Command& before = recent[index - 1];
      const bus::Time gap = command.time - before.time;
      if (before.full() && last_carried_ < before.time + timeout_.earliest && gap > held.length) {
        held = {.from = before.time, .length = gap};
      }
    }
    if (index >= first_candidate && command.kind != Command::Kind::none) {
      const Silence open{.from = command.time,
                         .length = evidence.timing.built.earliest - command.time};
      const Silence longest = open.length > held.length ? open : held;
      if (longest.length < proven.length) {
        proven = longest;
      }
    }
  }
  return proven;
}

TimeoutMonitor::Silence TimeoutMonitor::conceivable_silence(const Evidence& evidence) const {
  const auto recent = evidence.commands.recent;
  Silence longest{.from = recent.back().time,
                  .length = evidence.timing.built.latest - recent.back().time};
  const std::size_t first_candidate = recent.size() - evidence.commands.candidates.size();
  for (std::size_t index = 0; index + 1 < recent.size(); ++index) {
    const Command& command = recent[index];
    const bus::Time gap = recent[index + 1].time - command.time;
    const bool may_be_open = index >= first_candidate;
    const bool may_be_held = command.time + timeout_.latest >= evidence.timing.since;
    if (command.full() && (may_be_open || may_be_held) && gap > longest.length) {
      longest = {.from = command.time, .length = gap};
    }
  }
  return longest;
}

void TimeoutMonitor::judge_power_up(const Evidence& evidence, ControlVerdicts& verdicts) {
  if (evidence.status.timed_out) {
    verdicts.powerup.pass(evidence.timing.time);
    return;
  }
  verdicts.fail_or_blame_stray(
      verdicts.powerup, Basis::filled_in, evidence.commands.stray_is_newest(), evidence, [&] {
        return fmt::format("TMOUT = 0 and EN = {:d} at {}, with no command since power-up at {}",
                           evidence.status.enabled, stamp(evidence.timing.time),
                           stamp(evidence.commands.candidates.back().time));
      });
}

void TimeoutMonitor::judge_fresh(const Evidence& evidence, ControlVerdicts& verdicts) const {
  const bus::Time time = evidence.timing.time;
  const Silence silence = proven_silence(evidence);
  const double margin_ms = bus::to_milliseconds(timeout_.latest - silence.length);
  if (silence.length < timeout_.latest) {
    if (silence.length >= kTellingSilence) {
      verdicts.timeout.pass(time, margin_ms);
    }
    return;
  }

  const auto describe = [&] {
    return fmt::format("TMOUT = 0 at {}, though no command came for at least {:.3f} ms after {}",
                       stamp(time), bus::to_milliseconds(silence.length), stamp(silence.from));
  };
  const bus::Time stray = evidence.commands.last_stray.timed.time;
  const bool stray_explains =
      stray > silence.from && silence.from + silence.length - stray < timeout_.latest;
  // Once it has shown this timeout, a single command would explain its end.
  const Basis basis =
      last_shown_ > silence.from + timeout_.earliest ? Basis::absence : Basis::sequence;
  // A timeout that is known to be wrong explains it as well.
  if (stray_explains && !verdicts.timeout.failed()) {
    verdicts.fail_or_blame_stray(verdicts.timeout, basis, true, evidence, describe);
  } else {
    verdicts.timeout.fail({time, basis}, margin_ms, describe);
  }
}

void TimeoutMonitor::judge_timed_out(const Evidence& evidence, Silence silence,
                                     ControlVerdicts& verdicts) const {
  const bus::Time time = evidence.timing.time;
  const double margin_ms = bus::to_milliseconds(silence.length - timeout_.earliest);
  if (silence.length >= timeout_.earliest) {
    verdicts.timeout.pass(time, margin_ms);
  } else if (timed_out_since_power_up_ && evidence.timing.unbroken) {
    verdicts.powerup.fail(time, [&] {
      return fmt::format("the TMOUT of power-up still stands at {}, after the command at {}",
                         stamp(time), stamp(evidence.commands.candidates.front().time));
    });
  } else {
    // After a long gap, a lost command could have begun a timeout that is still held.
    const auto recent = evidence.commands.recent;
    const bool after_gap = recent.back().time - recent.front().time >= timeout_.earliest;
    verdicts.timeout.fail({time, after_gap ? Basis::sequence : Basis::presence}, margin_ms, [&] {
      return fmt::format(
          "TMOUT = 1 at {}, though the host was silent for at most {:.3f} ms, after {}",
          stamp(time), bus::to_milliseconds(silence.length), stamp(silence.from));
    });
  }
}

}  // namespace steertwin::spec
