#include "spec/watchdog/trip_monitor.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace steertwin::spec::watchdog {
namespace {

/// A running module that the others have known to be enabled from before `time` until now.
std::optional<bus::Module> witness_at(bus::Time time, const Evidence& evidence) {
  for (const bus::Module module : kControls) {
    const ModuleRecord& record = evidence.modules[module];
    if (record.enabled.held_since(time - 2 * kReaction) && !record.hung.on() &&
        record.reported >= evidence.lately(time)) {
      return module;
    }
  }
  return std::nullopt;
}

/// A peer times a module's silence from its own power-up, if that came after the last report.
bus::Time awaited_since(bus::Module module, const Evidence& evidence) {
  bus::Time since = evidence.modules[module].reported;
  for (const bus::Module peer : kControls) {
    since = peer == module ? since : std::max(since, evidence.modules[peer].powered);
  }
  return since;
}

}  // namespace

void TripMonitor::on_wrong_step(bus::Module stream, Counters::Step step, bus::Time time,
                                const Evidence& evidence) {
  if (const auto witness = witness_at(time, evidence)) {
    open(
        {.cause = Cause::count, .culprit = stream, .time = time, .step = step, .witness = *witness},
        evidence);
  }
}

void TripMonitor::on_report(bus::Module module, Change change, bus::Time time,
                            const Evidence& evidence, Verdicts& verdicts) {
  look_for_silence(time, evidence);
  if (to_trip_) {
    follow(to_trip_, module, time, evidence, verdicts);
  }
  if (to_spread_) {
    follow(to_spread_, module, time, evidence, verdicts);
  }
  if (change.disengaged) {
    const bool timed_out = evidence.modules[module].timed_out.on();
    if (timed_out || on_disable_) {
      const Cause cause = timed_out ? Cause::command : Cause::disable;
      open({.cause = cause, .culprit = module, .time = time, .witness = module}, evidence);
    } else if (evidence.counters.surely_armed_at(time) && !evidence.any_tripped()) {
      verdicts.disable.pass(time);
    }
  }
  if (change.tripped && !to_spread_) {
    to_spread_ = Duty{.culprit = module, .time = time, .witness = module};
  }
}

void TripMonitor::on_misc_report(bus::Time time, const Evidence& evidence, Verdicts& verdicts) {
  for (std::optional<Duty>* duty : {&to_trip_, &to_spread_}) {
    if (!*duty) {
      continue;
    }
    const bus::Time last_event = std::max((*duty)->time, (*duty)->suspect_time);
    if (time > last_event + kSlowPeriod + kSampling + evidence.latency) {
      settle(**duty, evidence, verdicts);
      duty->reset();
    }
  }
}

void TripMonitor::look_for_silence(bus::Time time, const Evidence& evidence) {
  const bus::Time overdue = time - evidence.timeout.latest - evidence.latency;
  for (const bus::Module module : kControls) {
    const bus::Time reported = awaited_since(module, evidence);
    if (reported < overdue && reported > overdue - 2 * kReportPeriod) {
      const bus::Time due = reported + evidence.timeout.latest - kReaction;
      if (const auto witness = witness_at(due, evidence)) {
        open({.cause = Cause::report, .culprit = module, .time = due, .witness = *witness},
             evidence);
      }
    }
  }
}

void TripMonitor::open(const Duty& duty, const Evidence& evidence) {
  if (!to_trip_ && evidence.counters.surely_armed_at(duty.time) && !evidence.any_tripped()) {
    to_trip_ = duty;
  }
}

void TripMonitor::follow(std::optional<Duty>& duty, bus::Module module, bus::Time time,
                         const Evidence& evidence, Verdicts& verdicts) {
  const ModuleRecord& record = evidence.modules[module];
  if (duty->suspect || record.hung.on()) {
    return;
  }
  const bool due = time > duty->time + kReaction + evidence.latency;
  if (record.tripped.on()) {
    if (due && !duty->honoured && module != duty->culprit) {
      duty->honoured = true;
      (duty->cause ? verdicts.of(*duty->cause) : verdicts.action).pass(time);
    }
    return;
  }
  const bool witness_withdrew = module == duty->witness && !record.enabled.on();
  const bool missed_own_report = duty->cause == Cause::report && module == duty->culprit;
  // Two commands can take it out and back in between two reports, which only it knows.
  const bool may_have_been_out =
      module == duty->witness && (duty->cause == Cause::count || duty->cause == Cause::report) &&
      record.told_off >= duty->time - kReportPeriod - kReaction - evidence.latency;
  if (witness_withdrew && !due) {
    // The others may have heard this before they came to the cause.
    duty.reset();
  } else if (due && !witness_withdrew && !may_have_been_out && !missed_own_report) {
    duty->suspect = module;
    duty->suspect_time = time;
  }
}

void TripMonitor::settle(const Duty& duty, const Evidence& evidence, Verdicts& verdicts) {
  const bus::Time since = evidence.lately(duty.time) - kSampling;
  if (!duty.suspect || evidence.unsettled.seen_since(since)) {
    return;
  }
  const auto fail = [&](Verdict& verdict) {
    verdict.fail({duty.suspect_time, duty.cause ? Basis::sequence : Basis::filled_in}, [&] {
      return fmt::format("{}, but the {} report at {} has FLTWDC = 0", describe(duty),
                         bus::name_of(*duty.suspect), stamp(duty.suspect_time));
    });
  };
  const bool gear_known = evidence.gear_reported > duty.suspect_time + kSampling;
  if (!duty.cause) {
    fail(verdicts.action);
  } else if (evidence.moving.held_since(since) ||
             (gear_known && evidence.out_of_park.held_since(since))) {
    fail(verdicts.of(*duty.cause));
  } else if (evidence.in_park.held_since(since) && evidence.standing.held_since(since)) {
    verdicts.park.pass(duty.time);
  }
}

std::string TripMonitor::describe(const Duty& duty) {
  const std::string_view culprit = bus::name_of(duty.culprit);
  if (!duty.cause) {
    return fmt::format("FLTWDC rose in the {} report at {}", culprit, stamp(duty.time));
  }
  const std::string when = fmt::format("at {}, with the watchdog armed", stamp(duty.time));
  if (duty.cause == Cause::count) {
    return fmt::format("the {} COUNT went from {} to {} {}", culprit, duty.step.from, duty.step.to,
                       when);
  }
  if (duty.cause == Cause::report) {
    return fmt::format("the last {} report was 100 ms old {}", culprit, when);
  }
  return fmt::format("EN fell{} in the {} report {}",
                     duty.cause == Cause::command ? " with TMOUT = 1" : "", culprit, when);
}

}  // namespace steertwin::spec::watchdog
