#include "spec/oscc/timeout_monitor.hpp"

#include <fmt/core.h>

namespace steertwin::spec::oscc {

TimeoutMonitor::TimeoutMonitor(bus::Platform platform, bus::Time since, Tolerances tolerances)
    : times_out_{platform == bus::Platform::oscc_v1_1},
      tolerances_{tolerances},
      timeout_{drifted(kCommandTimeout, tolerances)},
      fed_{.earliest = kLongAgo, .latest = since} {}

void TimeoutMonitor::observe_enable(bus::Time time, const StateMonitor& state) {
  if (state.surely_disabled()) {
    surely_feed(time);
  } else if (!state.surely_enabled()) {
    fed_.latest = time;
  }
}

void TimeoutMonitor::observe_command(bus::Time time, const StateMonitor& state) {
  const bool too_late = times_out_ && state.surely_enabled() && time > expiry();
  if (!too_late) {
    surely_feed(time);
  }
}

void TimeoutMonitor::observe_fault(bus::Time time, FaultReport fault, const StateMonitor& state,
                                   Verdicts& verdicts) {
  if (!fault.of_steering) {
    return;
  }
  const bus::Time built = time - tolerances_.bus_latency;
  const bus::Time silence = time - fed_.earliest;
  const bool may_be_due =
      times_out_ && (silence >= timeout_.earliest - kTick || last_long_silence_ >= built - kTick);
  const auto describe = [&] {
    return fmt::format("it disabled itself with no DTC at {}, {:.3f} ms into a silence; {}",
                       stamp(time), bus::to_milliseconds(silence),
                       times_out_ ? "the timeout is 250 ms" : "oscc_v1_2 has no timeout");
  };

  if (fault.dtcs == 0 && state.owes_fault_report()) {
    verdicts.timeout.require(may_be_due, time, describe);
  } else if (fault.dtcs == 0 && state.surely_enabled()) {
    if (may_be_due) {
      verdicts.timeout.pass(time, bus::to_milliseconds(report_due() - time));
      verdicts.fault_once.pass(time);
    } else {
      verdicts.untimely_timeouts.add(time);
    }
    if (may_be_due && last_malformed_ > fed_.latest) {
      verdicts.magic.pass(time);
    }
  }

  // An enable that overtook this frame may have found the module disabled after all.
  if (state.last_enable() >= built) {
    fed_.latest = std::max(fed_.latest, state.last_enable());
  }
}

void TimeoutMonitor::observe_report(bus::Time time, Report report, Verdicts& verdicts) const {
  if (!times_out_ && report.enabled && time > report_due()) {
    verdicts.timeout.pass(time);
  }
}

void TimeoutMonitor::surely_feed(bus::Time time) {
  if (time - fed_.earliest >= timeout_.earliest - kTick) {
    last_long_silence_ = time;
  }
  fed_ = {.earliest = time, .latest = time};
}

void TimeoutMonitor::judge_overdue(bus::Time time, Verdicts& verdicts) {
  const auto describe = [&] {
    return fmt::format("no fault report by {}, {:.3f} ms after the last valid command or enable",
                       stamp(time), bus::to_milliseconds(time - fed_.latest));
  };
  if (last_malformed_ > fed_.latest) {
    verdicts.magic.fail(time, describe);
  } else {
    // The page gives no figure, and the released firmware takes up to 400 ms.
    const bool missed_before = last_overdue_ == fed_.latest;
    verdicts.timeout.fail({time, missed_before ? Basis::sequence : Basis::filled_in},
                          bus::to_milliseconds(report_due() - time), describe);
  }
  last_overdue_ = fed_.latest = time;  // once for each timeout that it misses
}

}  // namespace steertwin::spec::oscc
