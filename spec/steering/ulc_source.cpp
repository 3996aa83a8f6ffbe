#include "spec/steering/ulc_source.hpp"

#include <algorithm>

#include "spec/conditions.hpp"
#include "spec/monitors/timeout_monitor.hpp"

namespace steertwin::spec {
namespace {

using namespace std::chrono_literals;

constexpr bus::Time kFreshReport = 30ms;

}  // namespace

UlcSource::UlcSource(bus::Platform platform, const Tolerances& tolerances)
    : timeout_{command_timeout(tolerances)},
      command_steer_{mask_of(bus::message_of(platform, "UlcCommand"), "STEER")},
      command_clear_{mask_of(bus::message_of(platform, "UlcCommand"), "CLEAR")},
      report_steer_{mask_of(bus::message_of(platform, "UlcReport"), "STEER")},
      max_rate_{&bus::message_of(platform, "UlcReport").signal("MAX_RATE")} {}

void UlcSource::observe_command(const bus::TimedFrame& timed) {
  const bool asked = (timed.frame.payload & command_steer_) != 0;
  const bool unbroken = timed.time - state_.commanded_at < timeout_.earliest;
  const bus::Time lapse = timed.time + timeout_.latest + 2 * kTick;
  if (asked && !(state_.asked && unbroken)) {
    state_.last_rise = timed.time;
  }
  if ((timed.frame.payload & command_clear_) != 0) {
    state_.clears_until = lapse;
  }
  state_.asked_until = asked ? lapse : std::min(state_.asked_until, timed.time + 2 * kTick);
  state_.asked = asked;
  state_.commanded_at = timed.time;
}

void UlcSource::observe_report(const bus::TimedFrame& timed) {
  const bool steering = (timed.frame.payload & report_steer_) != 0;
  state_.steering_since = steering ? std::min(state_.steering_since, timed.time) : bus::kNever;
  state_.report_before = state_.report;
  state_.report = timed.frame.payload;
  state_.reported_at = timed.time;
}

void UlcSource::amend(Evidence& evidence) {
  const ReportTiming& timing = evidence.timing;
  if (!state_.known) {
    // A command that went unseen can still be in force.
    state_.known = true;
    state_.asked_until = timing.time + timeout_.latest;
    state_.clears_until = state_.asked_until;
    state_.last_rise = timing.time;
  }
  if (state_.asked_until > timing.since && !evidence.held_throughout(&Command::enable, timeout_)) {
    state_.last_steered = timing.time;
  }
  // A host frame that came while it steered may or may not count, until it has lapsed.
  const bus::Time oldest = evidence.commands.recent.front().time;
  evidence.host_may_be_replaced =
      state_.last_steered == timing.time ||
      (oldest <= state_.last_steered && timing.since - oldest <= timeout_.latest);

  CommandView& commands = evidence.commands;
  commands.last_rise = std::max(commands.last_rise, state_.last_rise);
  commands.last_inner_clear = std::min(state_.clears_until, timing.time);
  commands.last_clear = std::max(commands.last_clear, commands.last_inner_clear);
}

bool UlcSource::steered_throughout(const Evidence& evidence, const KitStatus& kit) const {
  const ReportTiming& timing = evidence.timing;
  if (state_.steering_since > timing.since || !timing.unbroken || !evidence.previous ||
      !evidence.previous->enabled) {
    return false;
  }
  const auto may_preempt = [&](const Command& command) {
    return command.may_enable() && timing.since - command.time < timeout_.latest;
  };
  // An override can be set and cleared between two reports.
  const bool may_have_cleared = evidence.commands.last_clear >= timing.since;
  return state_.asked && state_.last_rise < timing.since - kFreshReport &&
         std::ranges::none_of(evidence.commands.recent, may_preempt) &&
         !kit.override_may_have_stood_since(timing.since) &&
         (!may_have_cleared || evidence.effort.stayed_far_below);
}

double UlcSource::rate_limit_degps(const Evidence& evidence) const {
  if (state_.last_steered != evidence.timing.time) {
    return 0;
  }
  if (evidence.timing.time - state_.reported_at > kFreshReport) {
    return kUlcFastestDegps;
  }
  const double reported_degps =
      std::max(max_rate_->decode(state_.report), max_rate_->decode(state_.report_before));
  return std::min(reported_degps + kUlcRateStepDegps, kUlcFastestDegps);
}

}  // namespace steertwin::spec
