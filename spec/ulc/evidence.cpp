#include "spec/ulc/evidence.hpp"

#include <algorithm>
#include <cmath>

namespace steertwin::spec::ulc {
namespace {

using namespace std::chrono_literals;

constexpr Limits kDefaults{};
/// A period of GearReport, and half as much again.
constexpr bus::Time kGearReportLasts = 75ms;
/// A shift waits for a car that is not this slow.
constexpr double kShiftSpeedMps = 0.5;

Arrivals lapsing_after(bus::Time timeout, const Tolerances& tolerances) {
  return Arrivals{drifted(timeout, tolerances).widened(kReaction)};
}

int sign_of(double value) {
  return static_cast<int>(value > 0) - static_cast<int>(value < 0);
}

}  // namespace

Evidence::Evidence(Tolerances tolerances)
    : latency{tolerances.bus_latency},
      commands{lapsing_after(kDataspeedTimeout, tolerances)},
      configs{lapsing_after(1000ms, tolerances)} {
  hosts.values.fill({.arrivals = commands, .flag = {}});
  brake_engaged.arrivals = commands;
  latches.fill({.arrivals = commands, .flag = {}});
}

void Evidence::forget(bus::Time time) {
  commands.forget(time);
  configs.forget(time);
  const auto forget_stream = [time](FlagStream& stream) {
    stream.arrivals.forget(time);
    stream.flag.restart(true, time);
  };
  std::ranges::for_each(hosts.values, forget_stream);
  std::ranges::for_each(latches, forget_stream);
  // With no change on record, a flag that is found set does not pass for one that has risen.
  steer.asked.restart(true, kLongAgo);
  pedals.asked.restart(true, kLongAgo);
  pedals.active.restart(true, kLongAgo);
  for (Spell* spell : {&steer.active, &timed_out, &overridden, &standing}) {
    spell->restart(false, time);
  }
  steering_cleared = host_cleared = gear_changed = target_changed = time;
  halt_shown = kLongAgo;
  may_halt.pulse(time);
  steering_may_fail.pulse(time);
}

void Evidence::power_up(bus::Time time) {
  const Window start = Window{time, time}.widened(2 * kReaction);
  commands.power_up(start);
  configs.power_up(start);
  for (FlagStream& host : hosts.values) {
    host.arrivals.power_up(start);
  }
  for (FlagStream& latch : latches) {
    latch.arrivals.power_up(start);
  }
  for (Spell* spell : {&steer.asked, &pedals.asked, &steer.active, &pedals.active, &overridden}) {
    spell->restart(false, time);
  }
  latches[bus::index_of(bus::Module::steering)].flag.set(false, time);
  halt_shown = kLongAgo;
}

void Evidence::take_command(const CommandLayout& layout, const bus::TimedFrame& timed) {
  const std::uint64_t payload = timed.frame.payload;
  const bus::Time time = timed.time;
  commands.note(time);
  steer.asked.set(layout.steer.in(payload), time);
  pedals.asked.set(layout.pedals.in(payload), time);
  shift.set(layout.shift.in(payload), time);
  park.set(layout.park.in(payload), time);
  curvature.set(layout.curvature.in(payload), time);
  if (layout.clear.in(payload)) {
    steering_cleared = time;
  }
  const double speed_mps = std::clamp(layout.speed.in(payload), kSlowestMps, kFastestMps);
  if (speed_mps != target_mps) {
    if (sign_of(speed_mps) != sign_of(target_mps)) {
      direction_changed = time;
    }
    target_mps = speed_mps;
    target_changed = time;
  }
}

void Evidence::take_config(const Limits& sent, bus::Time time) {
  configs.note(time);
  if (sent != last_config) {
    last_config = sent;
    config_changed = time;
  }
}

void Evidence::take_gear(Gear state, Gear accepted, bus::Time time) {
  // The lever sets CMD to 0, and so does a reset, which leaves a shift under way.
  const bool lever_free = latches[bus::index_of(bus::Module::shifter)].flag.on();
  if (accepted == Gear::none && (lever_free || accepted_gear != Gear::none)) {
    hidden_shift = time;
  } else if (accepted != Gear::none || state != gear ||
             (slow && time - hidden_shift.value_or(time) > kLongestShift)) {
    hidden_shift.reset();
  }
  accepted_gear = accepted;
  may_be_shifting = hidden_shift || (accepted != Gear::none && accepted != state);
  if (state != gear || may_be_shifting || time - gear_reported > kGearReportLasts) {
    gear_changed = time;
  }
  gear = state;
  gear_reported = time;
}

void Evidence::take_report(const Report& report, bus::Time time) {
  steer.active.set(report.steer.active, time);
  pedals.active.set(report.pedals.active, time);
  timed_out.set(report.timed_out, time);
  slow = std::abs(report.measured_mps) < kShiftSpeedMps;
  overridden.set(report.overridden, time);
  standing.set(report.measured_mps == 0 && report.reference_mps == 0, time);
}

bool Evidence::may_be_preempted(Output output, bus::Time since) const {
  if (output == Output::steer) {
    return hosts[bus::Module::steering].may_hold(since);
  }
  return hosts[bus::Module::brake].may_hold(since) || hosts[bus::Module::throttle].may_hold(since);
}

bool Evidence::surely_preempted(Output output, bus::Time since, bus::Time now) const {
  if (output == Output::steer) {
    return hosts[bus::Module::steering].held(since, now);
  }
  return hosts[bus::Module::brake].held(since, now) ||
         hosts[bus::Module::throttle].held(since, now);
}

bool Evidence::surely_active(Output output, bus::Time since, bus::Time now) const {
  const OutputRecord& record = of(output);
  if (!record.active.held_since(since)) {
    return false;
  }
  // A peer's OVERRIDE can come and go between two reports, and so can steering's, with a clear.
  const bus::Time earlier = since - latency - kReaction;
  const auto latched = [earlier](const FlagStream& latch) { return latch.may_hold(earlier); };
  return record.asked.held_since(earlier) && commands.fresh(earlier, now) &&
         !may_be_preempted(output, earlier) && !may_halt.seen_since(earlier) &&
         steering_cleared < earlier && std::ranges::none_of(latches, latched);
}

const Limits* Evidence::limits(bus::Time since, bus::Time now) const {
  if (configs.stale(since)) {
    return &kDefaults;
  }
  return config_changed <= since && configs.fresh(since, now) ? &last_config : nullptr;
}

std::optional<bool> Evidence::gear_suits(bus::Time since, bus::Time now) const {
  if (direction_changed > since) {
    return std::nullopt;
  }
  if (target_mps == 0) {
    return true;
  }
  if (gear == Gear::none || may_be_shifting || truly_shifting.seen_since(since - kVehicleLag) ||
      gear_changed > since || now - gear_reported > kGearReportLasts) {
    return std::nullopt;
  }
  return target_mps > 0 ? gear == Gear::drive || gear == Gear::low : gear == Gear::reverse;
}

}  // namespace steertwin::spec::ulc
