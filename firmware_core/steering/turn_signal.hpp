#pragma once

#include "firmware_core/blocks/timers.hpp"
#include "firmware_core/kit/bits.hpp"

namespace steertwin::firmware {

/// The host's request for the turn signal: 0 none, 1 left, 2 right.
class TurnSignal {
 public:
  explicit TurnSignal(float timeout_ms) : timer_{timeout_ms} {}

  void receive(const ReceivedFrame& received) {
    if (is_message(received.frame, 0x068) && received.frame.dlc >= 1) {
      const auto side = static_cast<std::uint8_t>(get_unsigned(received.frame.payload, 0, 2));
      side_ = side <= 2 ? side : 0;
      timer_.start(received.time_us);
    }
  }

  /// Call in each tick that is not napped through, after the frames. Returns the request that
  /// stands.
  std::uint8_t update(Microseconds now_us, bool rejected) {
    if (timer_.expire(now_us) || rejected) {
      side_ = 0;
    }
    return side_;
  }

 private:
  Timer timer_;
  std::uint8_t side_ = 0;
};

}  // namespace steertwin::firmware
