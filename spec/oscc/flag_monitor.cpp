#include "spec/oscc/flag_monitor.hpp"

#include <fmt/core.h>

namespace steertwin::spec::oscc {

FlagMonitor::FlagMonitor(std::uint8_t dtc, bus::Time since, bool powered_up, Tolerances tolerances)
    : dtc_{dtc},
      tolerances_{tolerances},
      previous_{powered_up ? std::optional{Report{}} : std::nullopt},
      previous_built_{since} {}

void FlagMonitor::observe_fault(bus::Time time, FaultReport fault, Verdicts& verdicts) {
  if (!fault.of_steering || (fault.dtcs & dtc_) == 0) {
    return;
  }
  last_announcement_ = time;
  if (unannounced_) {
    verdicts.fault_once.pass(time);
    unannounced_.reset();
  }
}

void FlagMonitor::observe_report(bus::Time time, Report report, bus::Time last_enable,
                                 Verdicts& verdicts) {
  const bool set = (report.dtcs & dtc_) != 0;
  const bool at_odds = dtc_ == kOverrideDtc && report.overridden != set;
  if (set || at_odds) {
    own(verdicts).require(
        !at_odds && !report.enabled, {time, at_odds ? Basis::filled_in : Basis::one_frame}, [&] {
          return fmt::format(
              "ENABLED = {:d}, OVERRIDE = {:d} and DTCS = {} in the one report at {}",
              report.enabled, report.overridden, report.dtcs, stamp(time));
        });
  }
  if (set && previous_ && (previous_->dtcs & dtc_) == 0) {
    judge_rise(time, last_enable, verdicts);
  }
  previous_ = report;
  previous_built_ = time - tolerances_.bus_latency;
}

void FlagMonitor::judge_rise(bus::Time time, bus::Time last_enable, Verdicts& verdicts) {
  if (!previous_->enabled && last_enable < previous_built_) {
    own(verdicts).fail(time, [&] {
      return fmt::format("the {} DTC rose at {}, though the module was disabled", name(),
                         stamp(time));
    });
  } else if (last_announcement_ >= previous_built_) {
    verdicts.fault_once.pass(time);
  } else {
    unannounced_ = time;
  }
}

void FlagMonitor::judge_unannounced(Verdicts& verdicts) {
  verdicts.fault_once.fail({*unannounced_, Basis::absence}, [&] {
    return fmt::format("the {} DTC rose at {}, and no fault report with ORIGIN = 1 carried it",
                       name(), stamp(*unannounced_));
  });
  unannounced_.reset();
}

}  // namespace steertwin::spec::oscc
