#pragma once

#include <algorithm>

#include "firmware_core/blocks/timers.hpp"

namespace steertwin::firmware {

/// Works out how many of the coming ticks would change nothing, unless something comes in.
/// Most are such, and leaving them out saves a board power and a simulation time.
class Nap {
 public:
  explicit Nap(Microseconds now_us) : now_us_{now_us} {}

  void end_before(const Timer& timer) {
    if (timer.running()) {
      shortest_us_ = std::min(shortest_us_, timer.remaining_us(now_us_));
    }
  }
  void end_before(const Periodic& periodic) { ticks_ = std::min(ticks_, periodic.ticks_left()); }
  void forbid_if(bool busy) { ticks_ = busy ? 0 : ticks_; }

  [[nodiscard]] std::uint32_t ticks() const {
    return std::min(ticks_, (std::max<Microseconds>(shortest_us_, 1) - 1) / 1000);
  }

 private:
  Microseconds now_us_;
  Microseconds shortest_us_ = ~0U;
  std::uint32_t ticks_ = ~0U;
};

}  // namespace steertwin::firmware
