#include "spec/monitors/control_monitor.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

namespace steertwin::spec {
namespace {

/// Whether something can have disabled the module after `since` that its reports need not show.
bool fault_may_be_hidden(bus::Time since, const Disturbances& disturbances, const KitStatus& kit) {
  using enum Disturbance;
  if (kit.trip_may_have_stood_since(std::max(since, disturbances.powered_up_at()))) {
    return true;
  }
  return !disturbances.faultless_since(since - kSensorRecovery) &&
         (disturbances.stood_since(sensor_fault, since - kSensorRecovery) ||
          disturbances.stood_since(supply_fault, since - kVehicleLag) ||
          disturbances.stood_since(unlicensed, since - kVehicleLag));
}

}  // namespace

ControlMonitor::ControlMonitor(const bus::Message& command, unsigned supported_types,
                               const bus::Message& report, const Tolerances& tolerances,
                               ControlVerdicts verdicts)
    : timeline_{report, tolerances},
      timeout_{tolerances},
      override_{command_timeout(tolerances)},
      verdicts_{std::move(verdicts)},
      commands_{command, supported_types} {}

void ControlMonitor::power_up(bus::Time time) {
  timeline_.power_up(time);
  commands_.power_up(time);
  timeout_.power_up();
  engage_.power_up();
  previous_.reset();
}

void ControlMonitor::forget() {
  timeline_.forget();
  commands_.forget();
  previous_.reset();
}

std::optional<Evidence> ControlMonitor::gather(bus::Time time, ModuleStatus status,
                                               const Disturbances& disturbances,
                                               const KitStatus& kit) {
  judge_flags(time, status);
  const auto timing = timeline_.date(time, disturbances);
  if (!timing) {
    return std::nullopt;
  }
  judge_sensor(*timing, status, disturbances);
  return Evidence{.timing = *timing,
                  .status = status,
                  .previous = previous_,
                  .commands = commands_.view_for_report(time, timing->built),
                  .fault_may_be_hidden = fault_may_be_hidden(timing->since, disturbances, kit)};
}

Obligation ControlMonitor::judge(const Evidence& evidence) {
  previous_ = evidence.status;
  // Had the module acted on this stray frame, one of the monitors below would blame it.
  const bus::Time stray = evidence.commands.last_stray.timed.time;
  if (evidence.commands.stray_is_newest() && stray < evidence.timing.built.earliest) {
    verdicts_.short_clear.pass(evidence.timing.time);
  }

  const bool may_have_timed_out = timeout_.observe(evidence, verdicts_);
  override_.observe(evidence, verdicts_);
  return engage_.observe(evidence, may_have_timed_out, verdicts_);
}

void ControlMonitor::pass_over(bus::Time time, const Disturbances& disturbances) {
  if (const auto timing = timeline_.date(time, disturbances)) {
    commands_.view_for_report(time, timing->built);
  }
}

void ControlMonitor::judge_flags(bus::Time time, ModuleStatus status) {
  if (!status.enabled) {
    return;
  }
  const auto forbid = [time](bool flag, const char* name, Verdict& verdict,
                             Basis basis = Basis::one_frame) {
    if (flag) {
      verdict.fail({time, basis},
                   [&] { return fmt::format("EN = 1 together with {} at {}", name, stamp(time)); });
    }
  };
  forbid(status.timed_out, "TMOUT = 1",
         commands_.awaiting_first() ? verdicts_.powerup : verdicts_.timeout);
  forbid(status.overridden, "OVERRIDE = 1", verdicts_.override_latch);
  forbid(status.sensor_fault, "FLT1 or FLT2", verdicts_.sensor, Basis::filled_in);
  forbid(status.tripped, "FLTWDC = 1", verdicts_.engage);
}

void ControlMonitor::judge_sensor(const ReportTiming& timing, ModuleStatus status,
                                  const Disturbances& disturbances) {
  const bool disturbed =
      disturbances.stood_since(Disturbance::sensor_fault, timing.built.earliest - kSensorRecovery);
  sensor_trusted_ = !disturbed && !status.sensor_fault;
  if (status.sensor_fault) {
    verdicts_.sensor.require(disturbed, {timing.time, Basis::untold}, [&] {
      return fmt::format("FLT1 or FLT2 at {}, with no sensor fault in the last {} ms",
                         stamp(timing.time), bus::to_milliseconds(kSensorRecovery));
    });
  }
}

}  // namespace steertwin::spec
