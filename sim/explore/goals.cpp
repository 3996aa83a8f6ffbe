#include "sim/explore/goals.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "spec/watchdog/source.hpp"

namespace steertwin::sim::explore {
namespace {

using bus::Module;
using firmware::Cause;
using firmware::Transition;

bool is_same(const EventLog::Entry& goal, const EventLog::Entry& seen) {
  // A trip's cause is the same whichever module saw it first.
  if (goal.event.transition == Transition::watchdog_tripped) {
    return seen.event.transition == Transition::watchdog_tripped &&
           seen.event.watchdog_source == goal.event.watchdog_source;
  }
  return goal.module == seen.module && goal.event.transition == seen.event.transition &&
         goal.event.cause == seen.event.cause;
}

std::string name_of(const EventLog::Entry& goal, const EventLog& words) {
  if (goal.event.transition == Transition::watchdog_tripped) {
    return "watchdog tripped: " + words.cause(goal);
  }
  const bool has_cause = goal.event.cause != Cause::none && goal.event.cause != Cause::foreign;
  return EventLog::what(goal) + (has_cause ? ": " + words.cause(goal) : "");
}

}  // namespace

Goals::Goals(bus::Platform platform, FirmwareSource firmware) : platform_{platform} {
  for (const spec::RequirementInfo& info : spec::all_requirements()) {
    if (spec::applies_to(info.requirement, platform)) {
      requirements_.push_back(info.id);
    }
  }

  const bool built_in = firmware == FirmwareSource::built_in;
  add(Module::steering, Transition::engaged);
  add(Module::steering, Transition::disengaged,
      {Cause::module_hung, Cause::module_reset, Cause::power_lost});
  if (!built_in) {
    add(Module::steering, Transition::disengaged, {Cause::foreign});
  } else if (bus::is_oscc(platform)) {
    add_oscc_transitions();
  } else {
    add_steering_transitions();
    add_ulc_transitions();
  }
  if (!bus::is_oscc(platform)) {
    add_peer_transitions();
    add_watchdog_transitions(built_in);
  }
}

void Goals::add(Module module, Transition transition, std::initializer_list<Cause> causes) {
  for (const Cause cause : causes) {
    transitions_.push_back({.module = module, .event = {.transition = transition, .cause = cause}});
  }
}

void Goals::add_oscc_transitions() {
  add(Module::steering, Transition::disengaged,
      {Cause::host_disabled, Cause::driver_override, Cause::sensor_fault, Cause::peer_fault});
  if (default_config(platform_).oscc.times_out) {
    add(Module::steering, Transition::disengaged, {Cause::command_timeout});
  }
  add(Module::steering, Transition::refused, {Cause::driver_override, Cause::sensor_fault});
}

void Goals::add_steering_transitions() {
  add(Module::steering, Transition::disengaged,
      {Cause::host_disabled, Cause::command_timeout, Cause::ulc_disabled, Cause::ulc_timeout,
       Cause::other_override});
  add(Module::steering, Transition::refused, {Cause::needs_rising_enable});
  const bool is_gated = spec::applies_to(spec::Requirement::steer_engage_gate, platform_);
  for (const Transition transition : {Transition::disengaged, Transition::refused}) {
    add(Module::steering, transition,
        {Cause::driver_override, Cause::sensor_fault, Cause::supply_fault, Cause::calibration_lost,
         Cause::vehicle_bus_fault, Cause::watchdog});
    if (!default_config(platform_).firmware.steering.has_torque_mode) {
      add(Module::steering, transition, {Cause::unsupported_command});
    }
  }
  if (is_gated) {
    add(Module::steering, Transition::refused, {Cause::gate_torque, Cause::gate_rate});
  }
}

void Goals::add_ulc_transitions() {
  add(Module::steering, Transition::speed_control_started);
  add(Module::steering, Transition::speed_control_stopped,
      {Cause::ulc_disabled, Cause::ulc_timeout, Cause::other_override, Cause::preempted,
       Cause::watchdog, Cause::supply_fault, Cause::vehicle_bus_fault});
}

void Goals::add_peer_transitions() {
  for (const Module pedal : {Module::brake, Module::throttle}) {
    add(pedal, Transition::engaged);
    add(pedal, Transition::disengaged,
        {Cause::host_disabled, Cause::command_timeout, Cause::ulc_disabled, Cause::module_hung,
         Cause::module_reset, Cause::power_lost});
    add(pedal, Transition::refused, {Cause::needs_rising_enable});
    for (const Transition transition : {Transition::disengaged, Transition::refused}) {
      add(pedal, transition,
          {Cause::driver_override, Cause::sensor_fault, Cause::supply_fault, Cause::watchdog,
           Cause::unsupported_command});
    }
  }
  add(Module::shifter, Transition::refused,
      {Cause::driver_override, Cause::other_override, Cause::shift_in_progress, Cause::car_refuses,
       Cause::supply_fault, Cause::vehicle_bus_fault, Cause::watchdog});
  if (default_config(platform_).firmware.shifter.rotary) {
    add(Module::shifter, Transition::refused, {Cause::shifter_cannot});
  }
}

void Goals::add_watchdog_transitions(bool of_steering_too) {
  constexpr std::uint8_t kLastSource = 15;
  for (std::uint8_t source = 1; source <= kLastSource; ++source) {
    transitions_.push_back(
        {.event = {.transition = Transition::watchdog_tripped, .watchdog_source = source}});
  }
  for (const Module module : spec::watchdog::kSourceOrder) {
    if (module != Module::steering || of_steering_too) {
      add(module, Transition::watchdog_cleared);
    }
  }
}

Description::Goals Goals::description() const {
  Description::Goals goals{.names = {requirements_.begin(), requirements_.end()},
                           .requirements = requirements_.size()};
  const EventLog words{default_config(platform_)};
  for (const EventLog::Entry& goal : transitions_) {
    goals.names.push_back(name_of(goal, words));
  }
  return goals;
}

std::vector<bool> Goals::reached_in(const RunResult& result) const {
  std::vector<bool> reached;
  reached.reserve(requirements_.size() + transitions_.size());
  for (const std::string_view requirement : requirements_) {
    reached.push_back(std::ranges::any_of(result.checks, [&](const spec::Check& check) {
      const bool judged =
          check.status == spec::Status::passed || check.status == spec::Status::failed;
      return judged && check.requirement == requirement;
    }));
  }
  for (const EventLog::Entry& goal : transitions_) {
    reached.push_back(std::ranges::any_of(
        result.events.entries(), [&goal](const auto& seen) { return is_same(goal, seen); }));
  }
  return reached;
}

}  // namespace steertwin::sim::explore
