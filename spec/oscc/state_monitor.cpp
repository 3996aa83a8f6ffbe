#include "spec/oscc/state_monitor.hpp"

#include <fmt/core.h>

namespace steertwin::spec::oscc {
namespace {

/// Torque alone can take a channel of a very sensitive sensor to zero.
bool may_read_zero(const Disturbances& disturbances, bus::Time since) {
  constexpr bus::Time kColumnSettles = std::chrono::milliseconds{100};
  return disturbances.stood_since(Disturbance::sensor_fault, since - kTick) ||
         disturbances.stood_since(Disturbance::hands_on_wheel, since - kColumnSettles) ||
         disturbances.stood_since(Disturbance::road_load, since - kColumnSettles);
}

}  // namespace

StateMonitor::StateMonitor(bus::Time since, bool powered_up, Tolerances tolerances)
    : tolerances_{tolerances},
      last_enable_{powered_up ? kLongAgo : since},
      last_stop_{last_enable_},
      last_built_{since},
      flagged_until_{powered_up ? kLongAgo : bus::kNever} {
  if (powered_up) {
    expected_ = {Reason::power_up, false, since};
  }
}

void StateMonitor::observe_enable(bus::Time time) {
  last_enable_ = time;
  if (expected_ && expected_->enabled) {
    return;
  }
  if (time > flagged_until_) {
    expected_ = {Reason::enable_frame, true, time};
  } else {
    expected_.reset();
  }
}

void StateMonitor::observe_fault(bus::Time time, FaultReport fault, Verdicts& verdicts) {
  if (!fault.of_steering) {
    stop({Reason::fault_frame, false, time});
    return;
  }
  const bus::Time built = time - tolerances_.bus_latency;
  if (surely_disabled() && (expected_->reason == Reason::fault_frame || expected_->since < built)) {
    verdicts.surplus_faults.add(time);
  }
  if (fault.dtcs != 0) {
    flagged_until_ = bus::kNever;
    last_flagged_fault_ = time;
  }
  drop_.reset();

  // If the module sent it, an enable may have overtaken it.
  const bool may_be_outdated = last_enable_ >= built && !surely_disabled();
  stop({Reason::fault_frame, false, time});
  if (may_be_outdated) {
    expected_.reset();
  }
}

void StateMonitor::observe_malformed(Kind kind, bus::Time time) {
  (kind == Kind::enable ? last_malformed_enable_ : last_malformed_stop_) = time;
}

void StateMonitor::observe_report(bus::Time time, Report report, const Disturbances& disturbances,
                                  Verdicts& verdicts) {
  const bus::Time built = time - tolerances_.bus_latency;
  if (expected_ && expected_->since < built) {
    judge(time, report, disturbances, verdicts);
  }

  const bus::Time last_to_the_contrary = report.enabled ? last_stop_ : last_enable_;
  if (last_to_the_contrary < built) {
    const bool no_news = expected_ && expected_->enabled == report.enabled;
    expected_ = {Reason::report, report.enabled, no_news ? expected_->since : time};
  }
  if (report.flagged()) {
    flagged_until_ = bus::kNever;
  } else if (last_flagged_fault_ < built) {
    flagged_until_ = std::min(flagged_until_, time);
  }
  last_built_ = built;
}

void StateMonitor::stop(Expectation expectation) {
  last_stop_ = expectation.since;
  if (!surely_disabled()) {
    expected_ = expectation;
  }
}

void StateMonitor::judge(bus::Time time, Report report, const Disturbances& disturbances,
                         Verdicts& verdicts) {
  const Expectation expected = *expected_;
  const bus::Time last_malformed = expected.enabled ? last_malformed_stop_ : last_malformed_enable_;
  const bool after_malformed = last_malformed >= std::max(last_built_, expected.since);
  if (report.enabled == expected.enabled) {
    if (expected.reason != Reason::report) {
      verdict_for(expected.reason, verdicts).pass(time);
    }
    if (after_malformed) {
      verdicts.magic.pass(time);
    }
    return;
  }

  expected_.reset();
  if (report.enabled) {
    Verdict& verdict = after_malformed ? verdicts.magic : verdict_for(expected.reason, verdicts);
    const bool told_to_stop =
        expected.reason == Reason::disable_frame || expected.reason == Reason::fault_frame;
    const bool never_stopped = told_to_stop && last_built_ <= expected.since;
    verdict.fail({time, never_stopped ? Basis::sequence : Basis::absence},
                 [&] { return describe(time, expected); });
    return;
  }
  const bool unconfirmed = expected.reason == Reason::enable_frame;
  if (unconfirmed && may_read_zero(disturbances, expected.since)) {
    return;
  }
  // Only a simulation says when the sensor is at fault, and only it tells of power-ups.
  const bool sensor_unknown = disturbances.powered_up_at() == kLongAgo;
  drop_ = {.time = time,
           .expected = expected,
           .flagged = report.flagged(),
           .after_malformed = after_malformed,
           .may_be_refusal = unconfirmed && sensor_unknown};
}

void StateMonitor::judge_drop(Verdicts& verdicts) {
  const Drop drop = *drop_;
  drop_.reset();
  if (drop.flagged) {
    return;  // the flag is the cause, and its monitor misses the fault report
  }
  if (drop.may_be_refusal) {
    verdicts.refused_enables.add(drop.time);
    return;
  }
  Verdict& verdict = drop.after_malformed ? verdicts.magic : verdicts.enable;
  verdict.fail({drop.time, Basis::absence}, [&] { return describe(drop.time, drop.expected); });
}

Verdict& StateMonitor::verdict_for(Reason reason, Verdicts& verdicts) {
  return reason == Reason::fault_frame ? verdicts.fault_peer : verdicts.enable;
}

std::string StateMonitor::describe(bus::Time time, const Expectation& expected) {
  // By reason.
  constexpr std::array kOrigins{"the power-up", "its last change", "the enable", "the disable",
                                "the fault report"};
  return fmt::format("ENABLED = {:d} at {}, with no valid {} since {} at {}", !expected.enabled,
                     stamp(time), expected.enabled ? "disable or fault report" : "enable",
                     kOrigins.at(static_cast<std::size_t>(expected.reason)), stamp(expected.since));
}

}  // namespace steertwin::spec::oscc
