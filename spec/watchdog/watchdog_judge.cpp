#include "spec/watchdog/watchdog_judge.hpp"

#include <algorithm>

namespace steertwin::spec {
namespace {

using watchdog::Gear;
using watchdog::kSampling;

constexpr double kMovingKph = 0.5;
/// Anything above this is the "unknown" code.
constexpr double kFastestKph = 655;

}  // namespace

WatchdogJudge::WatchdogJudge(bus::Platform platform, Settings settings, Tolerances tolerances)
    : router_{platform,
              {{"SteeringCommand", Role::command},
               {"BrakeCommand", Role::command},
               {"ThrottleCommand", Role::command},
               {"SteeringReport", Role::report},
               {"BrakeReport", Role::report},
               {"ThrottleReport", Role::report},
               {"UlcCommand", Role::ulc_command},
               {"GearReport", Role::gear_report},
               {"MiscReport", Role::misc_report}}},
      layouts_{watchdog::control_layouts(platform)},
      car_{platform},
      ulc_steer_{bus::message_of(platform, "UlcCommand"), {"STEER"}},
      ulc_clear_{bus::message_of(platform, "UlcCommand"), {"CLEAR"}},
      evidence_{tolerances},
      causes_{settings},
      trips_{settings},
      braking_{platform, settings} {}

void WatchdogJudge::power_up(bus::Module module, bus::Time time) {
  if (module == bus::Module::shifter) {
    forget_gear(time);
    return;
  }
  started_ = true;
  if (module == bus::Module::steering) {
    ok_released_.reset();
    evidence_.ulc_steer = false;
  }
  watchdog::ModuleRecord& record = evidence_.modules[module];
  record.powered = time;
  record.tripped.set(false, time);
  record.source = 0;
  record.command_mode = 0;
  record.status.reset();
  evidence_.counters.power_up(module, time);
  evidence_.unsettle(time);
  latch_.power_up(module);
}

void WatchdogJudge::set_disturbance(bus::Module module, Disturbance disturbance, bool active,
                                    bus::Time time) {
  using enum Disturbance;
  if (!disturbances_.set(module, disturbance, active)) {
    return;
  }
  if (disturbance == module_hung && module != bus::Module::shifter) {
    evidence_.modules[module].hung.set(active, time);
  }
  if (disturbance == module_hung && !active) {
    power_up(module, time);
  }
  if (disturbance == bus_fault) {
    evidence_.counters.forget(time);
    evidence_.ulc_steer.reset();
    for (watchdog::ModuleRecord& record : evidence_.modules.values) {
      record.command_mode.reset();
    }
  }

  const bool blind = disturbances_.anywhere(bus_fault, bus_congested);
  // Only the steering module shows the OK button.
  const bool unsettled = blind || disturbances_.anywhere(supply_fault, vehicle_bus_fault) ||
                         disturbances_.on(bus::Module::steering, module_hung);
  evidence_.blind.set(blind, time);
  evidence_.unsettled.set(unsettled, time);
  evidence_.upset.set(disturbances_.anywhere(supply_fault, vehicle_bus_fault, unlicensed,
                                             sensor_fault, calibration_lost),
                      time);
  if (unsettled) {
    evidence_.unsettle(time);
    ok_released_.reset();
  }
  if (blind) {
    latch_.forget();
  }
}

void WatchdogJudge::set_ok_button(bool pressed, bus::Time time) {
  if (pressed == ok_held_since_.has_value()) {
    return;
  }
  if (pressed) {
    ok_held_since_ = time;
    ok_arrives_by_ = time + kVehicleLag;
    return;
  }
  if (evidence_.pressed < *ok_held_since_) {
    evidence_.unsettle(time);
  }
  ok_held_since_.reset();
}

std::optional<bus::Time> WatchdogJudge::trip_may_hide_until(bus::Time now) const {
  const auto may_be_armed = [this](bus::Module module) {
    return evidence_.counters.may_be_armed(module);
  };
  const bool may_hide =
      now <= ok_arrives_by_ && std::ranges::any_of(watchdog::kControls, may_be_armed);
  return may_hide ? std::optional{ok_arrives_by_} : std::nullopt;
}

void WatchdogJudge::dispatch(const Router::Route& route, const bus::TimedFrame& timed) {
  if (!started_) {
    started_ = true;
    evidence_.blind.pulse(timed.time);
    evidence_.unsettle(timed.time);
    evidence_.counters.forget(timed.time);
  }
  if (route.role == Role::command) {
    on_command(route.module, timed);
  } else if (timed.frame.size() < route.bytes) {
    return;
  } else if (route.role == Role::report) {
    on_report(route.module, timed);
  } else if (route.role == Role::ulc_command) {
    const std::uint64_t payload = timed.frame.payload;
    evidence_.take_ulc_command(ulc_steer_.in(payload), ulc_clear_.in(payload), timed.time);
  } else if (route.role == Role::gear_report) {
    on_gear_report(timed);
  } else {
    on_misc_report(timed);
  }
}

void WatchdogJudge::on_command(bus::Module module, const bus::TimedFrame& timed) {
  const watchdog::ControlLayout& layout = layouts_[module];
  evidence_.take_command(module, layout, timed);
  if (timed.frame.size() < bus::kMaxDataBytes) {
    return;
  }
  if (layout.from_ulc.in(timed.frame.payload)) {
    evidence_.counters.on_ulc_frame(module, timed.time, evidence_.latency);
    return;
  }
  const bus::Time attentive_since =
      evidence_.unsettled.on() ? bus::kNever : evidence_.unsettled.changed() + kSampling;
  const int count = static_cast<int>(layout.count.raw(timed.frame.payload));
  if (const auto step =
          evidence_.counters.on_host_frame(module, count, timed.time, attentive_since)) {
    trips_.on_wrong_step(module, *step, timed.time, evidence_);
  }
}

void WatchdogJudge::on_report(bus::Module module, const bus::TimedFrame& timed) {
  const bus::Time time = timed.time;
  const watchdog::ControlLayout& layout = layouts_[module];
  const watchdog::Change change = evidence_.take_report(module, layout, timed);
  if (module == bus::Module::steering) {
    const double speed_kph = car_.speed_kph.in(timed.frame.payload);
    evidence_.standing.set(speed_kph == 0, time);
    evidence_.moving.set(speed_kph > kMovingKph && speed_kph < kFastestKph, time);
  } else {
    braking_.note_pedal(module, layout, timed);
  }
  if (module == bus::Module::brake) {
    braking_.on_brake_report(layout, timed, evidence_, verdicts_.action);
  }
  if (!evidence_.readable(time)) {
    return;
  }

  const watchdog::ModuleRecord& record = evidence_.modules[module];
  if (record.tripped.on()) {
    if (change.tripped || change.new_source) {
      causes_.on_trip(module, time, evidence_, verdicts_);
    }
  } else if (record.enabled.on() && !evidence_.counters.may_be_armed(module)) {
    verdicts_.arm.pass(time);
  }
  trips_.on_report(module, change, time, evidence_, verdicts_);
  latch_.on_report(module, change, time, evidence_, verdicts_);
}

void WatchdogJudge::on_gear_report(const bus::TimedFrame& timed) {
  if (timed.time - evidence_.gear_reported > 2 * watchdog::kSlowPeriod) {
    forget_gear(timed.time);
  }
  const Gear gear = car_.gear_in(timed.frame.payload);
  evidence_.gear_reported = timed.time;
  evidence_.in_park.set(gear == Gear::park, timed.time);
  evidence_.out_of_park.set(gear > Gear::park, timed.time);
  causes_.on_gear_report(timed.time, evidence_, verdicts_);
}

void WatchdogJudge::on_misc_report(const bus::TimedFrame& timed) {
  const bus::Time time = timed.time;
  const bool pressed = car_.ok_button.in(timed.frame.payload);
  const bool stale = car_.bus_fault.in(timed.frame.payload);
  if (pressed && !stale && ok_released_) {
    const Window press = Window{*ok_released_ - evidence_.latency, time}.widened(kSampling);
    evidence_.pressed = time;
    evidence_.counters.disarm(press.earliest);
    latch_.on_press(press);
  }
  if (stale) {
    evidence_.upset.pulse(time);
  }
  if (pressed || stale) {
    evidence_.unsettle(time);
  }
  // Just after a power-up or a fault, a button that is held may still read as released.
  const bool trusted = !evidence_.unsettled.seen_since(time - kSampling - evidence_.latency);
  ok_released_ = trusted ? std::optional{time} : std::nullopt;
  trips_.on_misc_report(time, evidence_, verdicts_);
}

void WatchdogJudge::forget_gear(bus::Time time) {
  evidence_.in_park.restart(false, time);
  evidence_.out_of_park.restart(false, time);
}

void WatchdogJudge::append_checks(std::vector<Check>& checks) const {
  for (const Verdict* verdict :
       {&verdicts_.arm, &verdicts_.count, &verdicts_.command, &verdicts_.report, &verdicts_.disable,
        &verdicts_.park, &verdicts_.action, &verdicts_.clear}) {
    checks.push_back(verdict->check());
  }
}

}  // namespace steertwin::spec
