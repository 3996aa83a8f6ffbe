#include "spec/watchdog/latch_monitor.hpp"

#include <fmt/core.h>

namespace steertwin::spec::watchdog {

void LatchMonitor::on_report(bus::Module module, Change change, bus::Time time,
                             const Evidence& evidence, Verdicts& verdicts) {
  const ModuleRecord& record = evidence.modules[module];
  if (record.tripped.on()) {
    judge_standing(module, time, evidence, verdicts);
    last_tripped_[module] = time;
    return;
  }
  if (change.cleared) {
    verdicts.clear.pass(time);
    // MiscReport can miss a short press, but then the other modules have seen it too.
    if (press_.latest < evidence.lately(time)) {
      press_ = Window{.earliest = evidence.lately(time), .latest = time + kSampling};
    }
  }
  if (record.source != 0) {
    verdicts.clear.fail(time, [&] {
      return fmt::format("the {} report at {} has WDCSRC = {} with FLTWDC = 0",
                         bus::name_of(module), stamp(time), record.source);
    });
  }
  if (last_tripped_[module] && record.enabled.on()) {
    judge_engagement(module, time, evidence, verdicts);
  }
}

void LatchMonitor::judge_standing(bus::Module module, bus::Time time, const Evidence& evidence,
                                  Verdicts& verdicts) const {
  const ModuleRecord& record = evidence.modules[module];
  if (record.enabled.on() && record.trip_rose < time) {
    verdicts.action.fail({time, Basis::sequence}, [&] {
      return fmt::format("the {} report at {} has EN = 1, though FLTWDC has stood since {}",
                         bus::name_of(module), stamp(time), stamp(record.trip_rose));
    });
  }
  const bus::Time built_after_press = time - evidence.latency - press_.latest;
  const bus::Time since = evidence.lately(press_.earliest);
  if (built_after_press > kReaction && built_after_press < 2 * kReportPeriod &&
      !evidence.may_have_tripped_again(since) && !evidence.upset.seen_since(since)) {
    verdicts.clear.fail({time, Basis::sequence}, [&] {
      return fmt::format(
          "the {} report at {} still has FLTWDC, though LDOK rose or another module cleared "
          "between {} and {}",
          bus::name_of(module), stamp(time), stamp(press_.earliest), stamp(press_.latest));
    });
  }
}

void LatchMonitor::judge_engagement(bus::Module module, bus::Time time, const Evidence& evidence,
                                    Verdicts& verdicts) {
  const bus::Time tripped = *last_tripped_[module];
  last_tripped_[module].reset();
  if (evidence.modules[module].enable_edge >= tripped - evidence.latency - kReaction) {
    verdicts.clear.pass(time);
    return;
  }
  verdicts.clear.fail(time, [&] {
    return fmt::format("the {} report at {} has EN = 1, but no EN has risen since its FLTWDC at {}",
                       bus::name_of(module), stamp(time), stamp(tripped));
  });
}

}  // namespace steertwin::spec::watchdog
