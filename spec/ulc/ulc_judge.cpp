#include "spec/ulc/ulc_judge.hpp"

#include "spec/conditions.hpp"

namespace steertwin::spec {
namespace {

using ulc::Gear;

}  // namespace

UlcJudge::UlcJudge(bus::Platform platform, Tolerances tolerances)
    : platform_{platform},
      router_{platform,
              {{"UlcCommand", Role::command},
               {"UlcConfiguration", Role::config},
               {"UlcReport", Role::report},
               {"SteeringCommand", Role::control_command},
               {"BrakeCommand", Role::control_command},
               {"ThrottleCommand", Role::control_command},
               {"SteeringReport", Role::control_report},
               {"BrakeReport", Role::control_report},
               {"ThrottleReport", Role::control_report},
               {"GearCommand", Role::gear_command},
               {"GearReport", Role::gear_report},
               {"MiscReport", Role::misc_report}}},
      layout_{platform},
      evidence_{tolerances},
      monitors_{platform} {}

void UlcJudge::power_up(bus::Module module, bus::Time time) {
  if (module == bus::Module::steering) {
    started_ = true;
    last_report_ = time;
    evidence_.power_up(time);
    monitors_ = Monitors{platform_};
  }
}

void UlcJudge::set_disturbance(bus::Module module, Disturbance disturbance, bool active,
                               bus::Time time) {
  using enum Disturbance;
  if (!disturbances_.set(module, disturbance, active)) {
    return;
  }
  const bool was_blind = blind_.on();
  blind_.set(disturbances_.anywhere(bus_fault, bus_congested), time);
  if (was_blind && !blind_.on()) {
    forget(time);
  }
  if (disturbance == module_hung && !active) {
    power_up(module, time);
  }
  evidence_.may_halt.set(disturbances_.anywhere(supply_fault, vehicle_bus_fault, unlicensed), time);
  evidence_.steering_may_fail.set(
      evidence_.may_halt.on() ||
          disturbances_.on(bus::Module::steering, sensor_fault, calibration_lost),
      time);
  evidence_.unlicensed.set(disturbances_.anywhere(unlicensed), time);
  evidence_.car_hidden.set(disturbances_.anywhere(vehicle_bus_fault), time);
}

void UlcJudge::allow_for_trip(bus::Time time) {
  evidence_.may_halt.pulse(time);
  evidence_.steering_may_fail.pulse(time);
}

void UlcJudge::forget(bus::Time time) {
  started_ = true;
  blind_.pulse(time);
  evidence_.forget(time);
  monitors_ = Monitors{platform_};
}

void UlcJudge::dispatch(const Router::Route& route, const bus::TimedFrame& timed) {
  if (!started_) {
    forget(timed.time);
  }
  if (timed.frame.size() < route.bytes && route.role != Role::control_command) {
    return;
  }
  const std::uint64_t payload = timed.frame.payload;
  switch (route.role) {
    case Role::command:
      evidence_.take_command(layout_.command, timed);
      if (layout_.command.clear.in(payload)) {
        monitors_.state.on_clear_request(timed.time, evidence_);
      }
      break;
    case Role::config:
      evidence_.take_config(layout_.config.limits(payload), timed.time);
      break;
    case Role::report:
      on_report(timed);
      break;
    case Role::control_command:
      on_control_command(route.module, timed);
      break;
    case Role::control_report:
      on_control_report(route.module, timed);
      break;
    case Role::gear_command:
      on_gear_command(timed);
      break;
    case Role::gear_report:
      on_gear_report(timed);
      break;
    case Role::misc_report:
      if (layout_.car.bus_fault.in(payload)) {
        evidence_.halt_shown = timed.time;
        evidence_.may_halt.pulse(timed.time);
        evidence_.steering_may_fail.pulse(timed.time);
        evidence_.car_hidden.pulse(timed.time);
      }
      break;
    case Role::none:
      break;
  }
}

void UlcJudge::on_report(const bus::TimedFrame& timed) {
  const bus::Time lag = evidence_.latency + ulc::kReaction;
  const ulc::Moment moment{.report = layout_.report.report(timed.frame.payload),
                           .time = timed.time,
                           .seen = timed.time - lag,
                           .seen_before = last_report_ - lag};
  last_report_ = timed.time;
  evidence_.take_report(moment.report, moment.time);
  if (blind_.seen_since(moment.seen - ulc::kSettling) ||
      disturbances_.on(bus::Module::steering, Disturbance::module_hung)) {
    return;
  }
  monitors_.state.on_report(moment, evidence_, verdicts_);
  monitors_.steer_path.on_report(moment, evidence_, verdicts_);
  monitors_.lateral.on_report(moment, evidence_, verdicts_);
  monitors_.speed.on_report(moment, evidence_, verdicts_);
  monitors_.pedals.on_report(moment, evidence_, verdicts_);
}

void UlcJudge::on_control_command(bus::Module module, const bus::TimedFrame& timed) {
  const ulc::ControlLayout& layout = layout_.controls[module];
  const std::uint64_t payload = timed.frame.payload;
  const bool steering = module == bus::Module::steering;
  if (layout.clear.in(payload)) {
    if (steering) {
      evidence_.steering_cleared = evidence_.host_cleared = timed.time;
    } else if (timed.frame.size() == kClearOnlyBytes) {
      monitors_.state.on_clear_frame(module, timed.time);
    }
  }
  if (timed.frame.size() < bus::kMaxDataBytes) {
    return;
  }
  if (layout.from_ulc.in(payload)) {
    monitors_.pedals.on_pedal_frame(module, layout, timed);
    return;
  }
  ulc::FlagStream& host = evidence_.hosts[module];
  const bool enable = layout.enable.in(payload);
  if (steering && enable && !host.held(timed.time, timed.time)) {
    evidence_.steering_cleared = evidence_.host_cleared = timed.time;
  }
  host.note(enable, timed.time);
}

void UlcJudge::on_control_report(bus::Module module, const bus::TimedFrame& timed) {
  const ulc::ControlLayout& layout = layout_.controls[module];
  const std::uint64_t payload = timed.frame.payload;
  evidence_.latches[bus::index_of(module)].note(layout.overridden.in(payload), timed.time);
  const bool halted = layout.tripped.in(payload) || layout.power_fault.in(payload);
  if (halted) {
    evidence_.may_halt.pulse(timed.time);
    evidence_.steering_may_fail.pulse(timed.time);
  }
  if (module == bus::Module::brake) {
    evidence_.brake_engaged.note(layout.enabled.in(payload), timed.time);
  }
  if (module != bus::Module::steering) {
    return;
  }
  if (halted) {
    evidence_.halt_shown = timed.time;
  }
  if (layout.faults.in(payload)) {
    evidence_.steering_may_fail.pulse(timed.time);
  }
  monitors_.steer_path.on_steering_report({.time = timed.time,
                                           .enabled = layout.enabled.in(payload),
                                           .timed_out = layout.timed_out.in(payload),
                                           .torque_mode = layout_.torque_mode.in(payload),
                                           .setpoint_deg = layout_.steering_setpoint.in(payload)});
}

void UlcJudge::on_gear_command(const bus::TimedFrame& timed) {
  if (layout_.gear_clear.in(timed.frame.payload)) {
    monitors_.state.on_clear_frame(bus::Module::shifter, timed.time);
  }
  monitors_.pedals.on_gear_command(static_cast<Gear>(layout_.gear_wanted.raw(timed.frame.payload)),
                                   timed.time);
}

void UlcJudge::on_gear_report(const bus::TimedFrame& timed) {
  const std::uint64_t payload = timed.frame.payload;
  evidence_.latches[bus::index_of(bus::Module::shifter)].note(layout_.gear_overridden.in(payload),
                                                              timed.time);
  evidence_.take_gear(layout_.car.gear_in(payload),
                      static_cast<Gear>(layout_.gear_accepted.raw(payload)), timed.time);
}

void UlcJudge::append_checks(std::vector<Check>& checks) const {
  for (const Verdict* verdict :
       {&verdicts_.timeout, &verdicts_.config, &verdicts_.enables, &verdicts_.steer_path,
        &verdicts_.wire, &verdicts_.speed, &verdicts_.stop, &verdicts_.shift, &verdicts_.mode,
        &verdicts_.lateral, &verdicts_.preempt, &verdicts_.overrides}) {
    checks.push_back(verdict->check());
  }
}

}  // namespace steertwin::spec
