#pragma once

#include "bus/wire.hpp"
#include "spec/evidence/timing.hpp"

namespace steertwin::spec {

/// Tells from the ends of all frames when the bus had room for another.
class BusActivity {
 public:
  void observe(bus::Time frame_end) {
    last_idle_at_ = idle_at(frame_end);
    last_frame_at_ = frame_end;
  }

  /// An attempt that ended in an error took the bus too, and so do the flags and pauses after it.
  void observe_error(bus::Time time) {
    constexpr bus::Time kAftermath = 31 * bus::kBitTime;
    last_idle_at_ = idle_at(time - kAftermath);
    last_frame_at_ = time + kAftermath;
  }

  /// The last moment up to `time` at which the bus was surely idle.
  [[nodiscard]] bus::Time idle_at(bus::Time time) const {
    return time - last_frame_at_ > kLongestFrame ? time - kLongestFrame : last_idle_at_;
  }

 private:
  /// An extended frame of 8 bytes with every stuff bit, and the intermission before it.
  static constexpr bus::Time kLongestFrame = (157 + bus::kIntermissionBits) * bus::kBitTime;

  bus::Time last_frame_at_ = kLongAgo;
  bus::Time last_idle_at_ = kLongAgo;
};

}  // namespace steertwin::spec
