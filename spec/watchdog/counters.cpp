#include "spec/watchdog/counters.hpp"

#include <algorithm>

#include "spec/conditions.hpp"

namespace steertwin::spec::watchdog {
namespace {

using namespace std::chrono_literals;

/// A frame this near to an event may fall on either side of it for a module.
constexpr bus::Time kBlur = 2ms;
/// A short press of OK can disarm the kit unseen, so only a recent change proves it armed.
/// This is long enough for a stream to time out.
constexpr bus::Time kProofLasts = 150ms;

}  // namespace

void Counters::power_up(bus::Module module, bus::Time time) {
  powered_[module] = disarmed_[module] = time - kBlur;
  const bus::Time longest_running = std::ranges::min(powered_.values);
  for (Stream& stream : streams_.values) {
    if (stream.heard < longest_running) {
      stream.baseline = Baseline::none;
    }
  }
}

void Counters::disarm(bus::Time earliest) {
  for (bus::Time& disarmed : disarmed_.values) {
    disarmed = std::max(disarmed, earliest);
  }
}

void Counters::doubt() {
  first_sure_change_ = bus::kNever;
  for (Stream& stream : streams_.values) {
    stream.surely_changed = kLongAgo;
  }
}

void Counters::forget(bus::Time time) {
  doubt();
  last_change_ = time;
  streams_.values.fill({.heard = time, .changed = time});
}

void Counters::on_ulc_frame(bus::Module stream, bus::Time time, bus::Time latency) {
  // The steering module takes its own frame as it builds it, so to that one a host's may come
  // after.
  const bool overtaken = streams_[stream].host_heard >= time - latency;
  streams_[stream].baseline = overtaken ? Baseline::unknown : Baseline::none;
  streams_[stream].heard = time;
  streams_[stream].surely_changed = kLongAgo;
}

std::optional<Counters::Step> Counters::on_host_frame(bus::Module stream, int count, bus::Time time,
                                                      bus::Time attentive_since) {
  Stream& state = streams_[stream];
  std::optional<Step> wrong;
  if (state.baseline != Baseline::none) {
    const bool known = state.baseline == Baseline::known;
    const int step = static_cast<std::uint8_t>(count - state.count);
    if (!known || step == 0 || step > kLargestCountStep) {
      state.miscounted = time;
      state.changed_before_miscount = state.changed;
      if (known && state.surely_changed > time - kProofLasts) {
        wrong = Step{.from = state.count, .to = count};
      }
    }
    if (!known || step != 0) {
      state.changed = last_change_ = time;
    }
    if (known && step != 0 && state.heard > attentive_since) {
      state.surely_changed = last_sure_change_ = time;
      first_sure_change_ = std::min(first_sure_change_, time);
    }
  }
  state.baseline = Baseline::known;
  state.count = count;
  state.heard = state.host_heard = time;
  return wrong;
}

bool Counters::surely_armed_at(bus::Time time) const {
  return first_sure_change_ < time - kBlur && last_sure_change_ > time - kProofLasts;
}

bool Counters::may_have_miscounted(bus::Module stream, bus::Module observer,
                                   bus::Time since) const {
  const Stream& state = streams_[stream];
  return state.miscounted >= since && state.changed_before_miscount >= powered_[observer];
}

}  // namespace steertwin::spec::watchdog
