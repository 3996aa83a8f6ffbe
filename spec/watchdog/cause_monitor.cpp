#include "spec/watchdog/cause_monitor.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <string>

#include "spec/watchdog/source.hpp"

namespace steertwin::spec::watchdog {
namespace {

std::string trip_text(bus::Module module, bus::Time time) {
  return fmt::format("the {} report at {} shows a trip", bus::name_of(module), stamp(time));
}

std::string absence_text(Cause cause, bus::Module culprit) {
  constexpr std::array<std::string_view, kCauses.size()> kAbsences{
      "COUNT made no wrong step while engaged", "module had no disengagement that counts",
      "module did not time out while enabled", "report was not 100 ms old while engaged"};
  return fmt::format("the {} {}", bus::name_of(culprit),
                     kAbsences[static_cast<std::size_t>(cause)]);
}

bool may_have_spread(bus::Module to, bus::Time since, const Evidence& evidence) {
  return std::ranges::any_of(kControls, [&](bus::Module from) {
    return from != to && evidence.modules[from].trip_rose >= since;
  });
}

bool may_have_been_stopped(const ModuleRecord& record, bus::Time since, const Evidence& evidence) {
  return std::max({record.asked_to_stop, record.dropped_out, record.powered}) >= since ||
         record.impeded.seen_since(since) || evidence.upset.seen_since(since);
}

/// The rule that came nearest to applying, to take the blame for a trip that names no source.
Verdict& likeliest_rule(bus::Module module, bus::Time since, const Evidence& evidence,
                        Verdicts& verdicts) {
  for (const bus::Module peer : kControls) {
    if (peer != module && evidence.modules[peer].tripped.on()) {
      return verdicts.action;
    }
    if (evidence.modules[peer].reported < since) {
      return verdicts.report;
    }
  }
  const ModuleRecord& record = evidence.modules[module];
  if (may_have_been_stopped(record, since, evidence)) {
    return verdicts.disable;
  }
  return record.asked_to_engage < since && record.enabled.seen_since(since) ? verdicts.command
                                                                            : verdicts.count;
}

}  // namespace

void CauseMonitor::on_trip(bus::Module module, bus::Time time, const Evidence& evidence,
                           Verdicts& verdicts) {
  const Trip trip{.module = module, .time = time};
  const bus::Time since = evidence.lately(time);
  const bool spread = may_have_spread(module, since, evidence);
  if (!spread) {
    if (!evidence.counters.may_be_armed(module) && evidence.pressed < since) {
      verdicts.arm.fail({time, Basis::absence}, [&] {
        return trip_text(module, time) +
               ", but no COUNT has changed since it was powered up or cleared, and no other "
               "FLTWDC has just risen";
      });
      return;
    }
    verdicts.arm.pass(time);
    if (!trip_in_park_ && evidence.in_park.held_since(since - kSampling)) {
      trip_in_park_ = trip;
    }
  }
  if (module != bus::Module::steering) {
    judge_source(trip, evidence, verdicts);
  } else if (!spread) {
    judge_without_source(trip, evidence, verdicts);
  }
}

void CauseMonitor::on_gear_report(bus::Time time, const Evidence& evidence, Verdicts& verdicts) {
  if (!trip_in_park_ || time < trip_in_park_->time + kReportPeriod + kSampling + evidence.latency) {
    return;
  }
  const Trip trip = *trip_in_park_;
  trip_in_park_.reset();
  const bus::Time since = evidence.lately(trip.time) - kSampling;
  if (evidence.in_park.held_since(since) && evidence.standing.held_since(since) &&
      !evidence.unsettled.seen_since(since)) {
    verdicts.park.fail({trip.time, Basis::sequence}, [&] {
      return fmt::format("{}, but the car has stood in park since {}",
                         trip_text(trip.module, trip.time),
                         stamp(std::max(evidence.in_park.changed(), evidence.standing.changed())));
    });
  }
}

bool CauseMonitor::may_have_held(Cause cause, bus::Module culprit, Trip trip,
                                 const Evidence& evidence) const {
  const bus::Time since = evidence.lately(trip.time);
  const ModuleRecord& record = evidence.modules[culprit];
  const auto enabled = [&](bus::Module module) {
    return evidence.may_have_been_enabled(module, since);
  };
  switch (cause) {
    case Cause::count:
      return evidence.counters.may_have_miscounted(culprit, trip.module, since) &&
             std::ranges::any_of(kControls, enabled);
    case Cause::disable:
      return on_disable_ && enabled(culprit) && may_have_been_stopped(record, since, evidence);
    case Cause::command:
      return enabled(culprit) && record.timed_out.seen_since(since);
    case Cause::report:
      return culprit != trip.module && std::ranges::any_of(kControls, enabled) &&
             (record.gap_ended >= since ||
              trip.time - record.reported >= evidence.timeout.earliest);
  }
  return false;
}

void CauseMonitor::judge_source(Trip trip, const Evidence& evidence, Verdicts& verdicts) const {
  const auto source = static_cast<std::size_t>(evidence.modules[trip.module].source);
  const auto fail = [&](Verdict& verdict, const std::string& reason) {
    verdict.fail(trip.time, [&] {
      return fmt::format("{} with WDCSRC = {}, but {}", trip_text(trip.module, trip.time), source,
                         reason);
    });
  };
  if (source == 0) {
    fail(verdicts.action, "a trip has a source");
    return;
  }
  if (source < kFirstSpecificSource) {
    const bus::Module from = kSourceOrder[source - 1];
    if (from == trip.module || evidence.modules[from].trip_rose < evidence.lately(trip.time)) {
      fail(verdicts.action,
           fmt::format("no rising FLTWDC has just come to it from {}", bus::name_of(from)));
    }
    return;
  }
  const bus::Module culprit = culprit_of(source);
  const Cause cause = cause_of(source);
  if (may_have_held(cause, culprit, trip, evidence)) {
    verdicts.of(cause).pass(trip.time);
  } else if (cause == Cause::count && !evidence.counters.may_have_counted(culprit, trip.module)) {
    fail(verdicts.arm, fmt::format("the {} stream has never counted", bus::name_of(culprit)));
  } else {
    fail(verdicts.of(cause), absence_text(cause, culprit));
  }
}

void CauseMonitor::judge_without_source(Trip trip, const Evidence& evidence,
                                        Verdicts& verdicts) const {
  for (const Cause cause : kCauses) {
    for (const bus::Module culprit : kControls) {
      if (may_have_held(cause, culprit, trip, evidence)) {
        return;
      }
    }
  }
  const bus::Time since = evidence.lately(trip.time);
  likeliest_rule(trip.module, since, evidence, verdicts).fail({trip.time, Basis::untold}, [&] {
    return fmt::format(
        "{}, but since {} there has been no wrong COUNT, timeout, missing report, disengagement "
        "or rising FLTWDC that could cause one",
        trip_text(trip.module, trip.time), stamp(since));
  });
}

}  // namespace steertwin::spec::watchdog
