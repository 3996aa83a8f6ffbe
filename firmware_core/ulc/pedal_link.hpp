#pragma once

#include <array>

#include "firmware_core/kit/kit_frame.hpp"
#include "firmware_core/pedals/pedal_codec.hpp"
#include "firmware_core/ulc/speed_control.hpp"

namespace steertwin::firmware {

/// The ULC's frames to the brake and the throttle, which it shares with the host.
class PedalLink {
 public:
  explicit PedalLink(float host_timeout_ms)
      : hosts_{{{Timer{host_timeout_ms}}, {Timer{host_timeout_ms}}}},
        bridge_after_us_{microseconds_in(0.9F * host_timeout_ms)} {}

  /// Takes the frames of others.
  void observe(const KitFrame& frame, std::uint64_t payload, Microseconds time_us);

  /// Call in each tick that is not napped through, before `preempted`.
  void watch_hosts(Microseconds now_us) {
    hosts_[0].in_control.expire(now_us);
    hosts_[1].in_control.expire(now_us);
  }
  [[nodiscard]] bool preempted() const {
    return hosts_[0].in_control.running() || hosts_[1].in_control.running();
  }

  /// Sends the pedals at once, and then once a cycle for as long as it is called each tick.
  void drive(SpeedControl::Pedals pedals, Outbox& outbox);
  /// Lets go of each pedal that the host has not taken.
  void release(Outbox& outbox);
  /// Repeats the last command of a host that has fallen silent, so that its module does not time
  /// out in the moment before the ULC takes over again.
  void bridge(Microseconds now_us, Outbox& outbox);

  void skip(std::uint32_t ticks) {
    if (driving_) {
      slot_.skip(ticks);
      ticks_since_sent_ += ticks;
    }
  }
  void limit(Nap& nap) const {
    nap.forbid_if(preempted());
    if (driving_) {
      nap.end_before(slot_);
    }
  }

 private:
  struct Host {
    /// Runs while its last command has EN = 1 and is fresh.
    Timer in_control;
    PedalCommand command{};
    bool bridged = false;
  };

  std::array<Host, 2> hosts_;
  Microseconds bridge_after_us_;
  Periodic slot_{kUlcCycleMs, 0};
  std::uint32_t ticks_since_sent_ = 0;
  bool driving_ = false;
};

}  // namespace steertwin::firmware
