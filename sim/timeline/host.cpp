#include "sim/timeline/host.hpp"

#include <algorithm>
#include <utility>

namespace steertwin::sim {

Host::Host(std::span<const bus::Message> messages, bus::NodeId node, double drift_ppm,
           std::uint64_t seed)
    : node_{node}, drift_ppm_{drift_ppm} {
  streams_.reserve(messages.size());
  running_.reserve(messages.size());
  for (const bus::Message& message : messages) {
    const std::size_t signals = message.host_may_send() ? message.signals.size() : 0;
    streams_.push_back({.message = &message,
                        .sources = std::vector<Source>(signals),
                        .loops = std::vector<PidLoop>(signals),
                        .random = Random{seed, message.name},
                        .clock = NodeClock{drift_ppm, Time::zero()}});
  }
}

void Host::start(const action::StartStream& action, Time now) {
  Stream& stream = streams_[action.message];
  if (std::ranges::find(running_, action.message) == running_.end()) {
    running_.push_back(action.message);
    stream.clock = NodeClock{drift_ppm_, now};
    stream.nominal_send = Time::zero();
    stream.next_send = now;
    std::ranges::fill(stream.loops, PidLoop{});
  }
  stream.period = action.period;
  stream.jitter = action.jitter;
  stream.dlc = action.dlc;
  stream.set(action.values, now);
}

void Host::update(const action::UpdateStream& action, Time now) {
  streams_[action.message].set(action.values, now);
}

void Host::stop(const action::StopStream& action) {
  std::erase(running_, action.message);
}

Time Host::next_send() const {
  Time earliest = kNever;
  for (const std::size_t index : running_) {
    earliest = std::min(earliest, streams_[index].next_send);
  }
  return earliest;
}

void Host::send_due(Time now, const HeldFrames& heard, bus::CanBus& bus) {
  for (const std::size_t index : running_) {
    Stream& stream = streams_[index];
    if (stream.next_send <= now) {
      bus.submit(node_, stream.next_frame(now, heard), now);
    }
  }
}

void Host::Stream::set(std::span<const action::SignalValue> values, Time now) {
  for (const action::SignalValue& value : values) {
    sources[value.signal].start(value.waveform, now);
    if (const auto* pid = std::get_if<waveform::Pid>(&value.waveform)) {
      loops[value.signal].start(*pid->law, now);
    } else {
      loops[value.signal] = {};
    }
  }
  stale = ~std::uint64_t{0};
}

bus::Frame Host::Stream::next_frame(Time now, const HeldFrames& heard) {
  if (stale != 0) {
    encode(now, heard);
  }
  nominal_send += period;
  const double offset_ns = (2 * random.uniform() - 1) * static_cast<double>(jitter.count());
  const Time offset{static_cast<std::int64_t>(offset_ns)};
  next_send = std::max(now, clock.true_time(nominal_send + offset));

  bus::Frame frame{.id = message->id, .dlc = dlc};
  frame.payload = payload & bus::payload_mask(frame.size());
  return frame;
}

void Host::Stream::encode(Time now, const HeldFrames& heard) {
  const std::uint64_t was_stale = std::exchange(stale, 0);
  // Signals whose scale hangs on a selector go second, when the selector is in place.
  for (const bool selected : {false, true}) {
    for (std::size_t index = 0; index < sources.size(); ++index) {
      const bus::Signal& signal = message->signals[index];
      Source& source = sources[index];
      const std::uint64_t bit = std::uint64_t{1} << index;
      if (signal.variants.empty() == selected || (!selected && (was_stale & bit) == 0)) {
        continue;
      }
      if (const auto* counter = std::get_if<waveform::Counter>(&source.waveform())) {
        signal.bits.write(payload, signal.bits.read(payload) + counter->step);
      } else if (const auto* pid = std::get_if<waveform::Pid>(&source.waveform())) {
        const auto [lowest, highest] = signal.extremes(signal.scale_in(payload));
        source.continue_from(loops[index].step(*pid->law, {lowest, highest}, heard, now));
        signal.encode(payload, source.value_at(now));
      } else {
        signal.encode(payload, source.value_at(now));
      }
      stale |= source.moving_after(now) ? bit : 0;
    }
  }
}

}  // namespace steertwin::sim
