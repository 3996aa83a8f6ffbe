#include "spec/monitors/fault_monitor.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "spec/evidence/fields.hpp"

namespace steertwin::spec {
namespace {

using namespace std::chrono_literals;

constexpr bus::Time kSupplyLag = 5ms;
/// The 100 ms run from the last sample, which can have come either side of the fault's start.
constexpr Window kVehicleBusTimeout = Window{100ms, 100ms}.widened(kVehicleLag);

/// One fault bit, and what the disturbances demand of it.
struct Expectation {
  std::string_view name;
  std::uint64_t bit;
  bool required;
  bool allowed;
};

void judge_bit(const Expectation& expected, const FaultMonitor::Layout& layout,
               const bus::TimedFrame& timed, Verdict& verdict) {
  const bool set = (timed.frame.payload & expected.bit) != 0;
  if (expected.bit == 0 || (set ? expected.allowed && !expected.required : !expected.required)) {
    return;
  }
  verdict.require(set == expected.required, {timed.time, Basis::untold}, [&] {
    return fmt::format("{} = {:d} in {} at {}, {}", expected.name, set, layout.message->name,
                       stamp(timed.time),
                       set ? "with no such fault to account for it" : "though that fault stands");
  });
}

void forbid_enabled(std::string_view cause, const FaultMonitor::Layout& layout,
                    const bus::TimedFrame& timed, Verdict& verdict) {
  if ((timed.frame.payload & layout.enabled) != 0) {
    verdict.fail(timed.time, [&] {
      return fmt::format("EN = 1 in {} at {}, with {}", layout.message->name, stamp(timed.time),
                         cause);
    });
  }
}

void require_unknown(const bus::Signal& signal, std::string_view cause,
                     const bus::TimedFrame& timed, Verdict& verdict) {
  if (signal.unknown_raw && !std::isnan(signal.decode(timed.frame.payload))) {
    verdict.fail(timed.time, [&] {
      return fmt::format("{} has a value at {}, with {}", signal.name, stamp(timed.time), cause);
    });
  }
}

}  // namespace

bool vehicle_bus_surely_lost(const Disturbances& disturbances, bus::Time time) {
  return disturbances.stood_from(Disturbance::vehicle_bus_fault, time - kVehicleBusTimeout.latest);
}

FaultMonitor::Layout::Layout(const bus::Message& report)
    : message{&report},
      enabled{Flags{report, {"EN"}}.mask},
      power{Flags{report, {"FLTPWR"}}.mask},
      calibration{Flags{report, {"FLTCAL"}}.mask},
      vehicle_bus{Flags{report, {"FLTBUS"}}.mask} {}

FaultMonitor::FaultMonitor(bus::Platform platform, Tolerances tolerances)
    : tolerances_{tolerances},
      steering_report_{&bus::message_of(platform, "SteeringReport")},
      angle_{&steering_report_->signal("ANGLE")},
      speed_{&steering_report_->signal("SPEED")} {}

void FaultMonitor::append_checks(std::vector<Check>& checks) const {
  checks.insert(checks.end(), {power_.check(), calibration_.check(), vehicle_bus_.check()});
}

void FaultMonitor::judge(const Layout& layout, const bus::TimedFrame& timed,
                         const Disturbances& disturbances) {
  if ((timed.frame.payload & layout.power) != 0) {
    forbid_enabled("FLTPWR = 1", layout, timed, power_);
  }
  if ((timed.frame.payload & layout.calibration) != 0) {
    forbid_enabled("FLTCAL = 1", layout, timed, calibration_);
    require_unknown(*angle_, "FLTCAL = 1", timed, calibration_);
  }

  const Window built = build_window(timed.time, layout.message->dlc, tolerances_);
  if (built.earliest <= disturbances.in_touch_since()) {
    return;
  }
  const bus::Time from = built.earliest - kSupplyLag;
  judge_bit({.name = "FLTPWR",
             .bit = layout.power,
             .required = disturbances.stood_from(Disturbance::supply_fault, from),
             .allowed = disturbances.stood_since(Disturbance::supply_fault, from)},
            layout, timed, power_);
  if (built.earliest - kVehicleLag > disturbances.powered_up_at()) {
    judge_calibration(layout, timed, built, disturbances);
    judge_vehicle_bus(layout, timed, built, disturbances);
  }
}

void FaultMonitor::judge_calibration(const Layout& layout, const bus::TimedFrame& timed,
                                     Window built, const Disturbances& disturbances) {
  const bus::Time from = built.earliest - kVehicleLag;
  // The news comes over the car's network.
  if (!disturbances.stood_since(Disturbance::vehicle_bus_fault, from)) {
    judge_bit({.name = "FLTCAL",
               .bit = layout.calibration,
               .required = disturbances.stood_from(Disturbance::calibration_lost, from),
               .allowed = disturbances.stood_since(Disturbance::calibration_lost, from)},
              layout, timed, calibration_);
  }
}

void FaultMonitor::judge_vehicle_bus(const Layout& layout, const bus::TimedFrame& timed,
                                     Window built, const Disturbances& disturbances) {
  constexpr Disturbance kCause = Disturbance::vehicle_bus_fault;
  const bool lost = vehicle_bus_surely_lost(disturbances, built.earliest);
  const bus::Time spell_start = disturbances.spell_start(kCause);
  // A module that has never had a sample need not wait.
  const bool long_enough = built.latest - spell_start >= kVehicleBusTimeout.earliest ||
                           spell_start - kVehicleLag <= disturbances.powered_up_at();
  judge_bit(
      {.name = "FLTBUS",
       .bit = layout.vehicle_bus,
       .required = lost,
       .allowed = long_enough && disturbances.stood_since(kCause, built.earliest - kVehicleLag)},
      layout, timed, vehicle_bus_);
  if (lost && layout.message == steering_report_) {
    constexpr std::string_view kLost = "no vehicle data for 100 ms";
    forbid_enabled(kLost, layout, timed, vehicle_bus_);
    require_unknown(*angle_, kLost, timed, vehicle_bus_);
    require_unknown(*speed_, kLost, timed, vehicle_bus_);
  }
}

}  // namespace steertwin::spec
