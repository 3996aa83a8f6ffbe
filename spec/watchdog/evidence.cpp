#include "spec/watchdog/evidence.hpp"

#include <algorithm>

namespace steertwin::spec::watchdog {

Evidence::Evidence(Tolerances tolerances)
    : latency{tolerances.bus_latency},
      timeout{drifted(kDataspeedTimeout, tolerances).widened(kReaction)} {}

void Evidence::take_command(bus::Module module, const ControlLayout& layout,
                            const bus::TimedFrame& timed) {
  ModuleRecord& record = modules[module];
  const std::uint64_t payload = timed.frame.payload;
  bool may_stop = layout.clear.in(payload);
  if (timed.frame.size() == bus::kMaxDataBytes) {
    const std::uint64_t mode = payload & layout.mode.mask;
    const bool enable = layout.enable.in(payload);
    if (!enable || mode != record.command_mode) {
      record.told_off = timed.time;
      may_stop = true;
    }
    if (enable) {
      record.asked_to_engage = timed.time;
    }
    if (mode != record.command_mode || layout.from_ulc.in(payload)) {
      record.enable_edge = timed.time;
    }
    record.command_mode = mode;
  }
  if (may_stop) {
    record.asked_to_stop = std::max(record.asked_to_stop, timed.time);
  }
}

void Evidence::take_ulc_command(bool steer, bool clear, bus::Time time) {
  ModuleRecord& steering = modules[bus::Module::steering];
  if (steer) {
    steering.asked_to_engage = time;
  }
  if (steer || clear) {
    // The ULC may let go at any moment until it times out.
    steering.asked_to_stop = time + timeout.latest;
  }
  if (steer != ulc_steer) {
    steering.enable_edge = time;
  }
  ulc_steer = steer;
}

Change Evidence::take_report(bus::Module module, const ControlLayout& layout,
                             const bus::TimedFrame& timed) {
  ModuleRecord& record = modules[module];
  const bus::Time time = timed.time;
  const bus::Time gap = time - record.reported;
  if (gap >= timeout.earliest) {
    record.gap_ended = time;
  }
  record.reported = time;

  const std::uint64_t status = timed.frame.payload & layout.status.mask;
  if (status == record.status) {
    return {};
  }
  const bool enabled = layout.enabled.in(status);
  const bool tripped = layout.tripped.in(status);
  const int source = static_cast<int>(layout.source.raw(status));
  // After a gap, FLTWDC may have fallen by a power-up that nobody told of.
  const Change change{.disengaged = record.enabled.on() && !enabled,
                      .tripped = !record.tripped.on() && tripped,
                      .cleared = record.tripped.on() && !tripped && gap < 2 * kReportPeriod,
                      .new_source = source != record.source};
  if (change.disengaged && !tripped) {
    record.dropped_out = time;
  }
  if (change.tripped) {
    record.trip_rose = time;
  }
  if (record.tripped.on() && !tripped) {
    unsettle(time);
  }
  record.status = status;
  record.source = source;
  record.enabled.set(enabled, time);
  record.tripped.set(tripped, time);
  record.timed_out.set(layout.timed_out.in(status), time);
  record.driver.set(layout.driver.in(status), time);
  record.impeded.set(layout.overridden.in(status) || layout.faults.in(status), time);
  return change;
}

void Evidence::unsettle(bus::Time time) {
  unsettled.pulse(time);
  counters.doubt();
}

bool Evidence::may_have_been_enabled(bus::Module module, bus::Time since) const {
  const ModuleRecord& record = modules[module];
  return record.enabled.seen_since(since) || record.asked_to_engage >= since - timeout.latest;
}

bool Evidence::may_have_tripped_again(bus::Time since) const {
  return std::ranges::any_of(modules.values, [since](const ModuleRecord& record) {
    return record.enabled.seen_since(since) ||
           std::max({record.enable_edge, record.trip_rose, record.powered}) >= since;
  });
}

bool Evidence::any_tripped() const {
  return std::ranges::any_of(modules.values,
                             [](const ModuleRecord& record) { return record.tripped.on(); });
}

}  // namespace steertwin::spec::watchdog
