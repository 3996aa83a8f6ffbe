#pragma once

#include <algorithm>
#include <cstdint>

#include "firmware_core/hardware.hpp"

namespace steertwin::firmware {

/// Runs for a fixed span after each start. Expiry is latched, so the clock's wrap cannot revive it.
class Timer {
 public:
  explicit Timer(float span_ms) : span_us_{microseconds_in(span_ms)} {}

  void start(Microseconds now_us) {
    started_us_ = now_us;
    running_ = true;
  }
  void stop() { running_ = false; }

  /// Returns true once, on the call that finds the span used up. Time must not go backwards.
  bool expire(Microseconds now_us) {
    if (now_us - started_us_ < span_us_ || !running_) {
      return false;
    }
    running_ = false;
    return true;
  }

  /// Meaningful only while it runs.
  [[nodiscard]] Microseconds elapsed_us(Microseconds now_us) const { return now_us - started_us_; }
  [[nodiscard]] Microseconds remaining_us(Microseconds now_us) const {
    return span_us_ - std::min(elapsed_us(now_us), span_us_);
  }
  [[nodiscard]] bool running() const { return running_; }

 private:
  Microseconds span_us_;
  Microseconds started_us_ = 0;
  bool running_ = false;
};

/// Falls due every so many ticks. Different phases keep messages from queueing behind each other.
class Periodic {
 public:
  Periodic(float period_ms, std::uint32_t phase_ticks)
      : period_ticks_{static_cast<std::uint32_t>(period_ms)}, ticks_left_{phase_ticks} {}

  /// It next falls due that many ticks after the coming call.
  void rephase(std::uint32_t ticks) { ticks_left_ = ticks; }
  [[nodiscard]] std::uint32_t ticks_left() const { return ticks_left_; }
  [[nodiscard]] std::uint32_t period_ticks() const { return period_ticks_; }

  /// For ticks that were left out; no more than `ticks_left`.
  void skip(std::uint32_t ticks) { ticks_left_ -= ticks; }

  /// Call once a tick.
  bool due() {
    if (ticks_left_ > 0) [[likely]] {
      --ticks_left_;
      return false;
    }
    ticks_left_ = period_ticks_ - 1;
    return true;
  }

 private:
  std::uint32_t period_ticks_;
  std::uint32_t ticks_left_;
};

/// Follows a condition, either way, once it has lasted without a break.
class Debounce {
 public:
  explicit Debounce(float span_ms) : span_ticks_{static_cast<std::uint32_t>(span_ms)} {}

  /// Call once a tick.
  void update(bool condition) {
    differing_ticks_ = condition == state_ ? 0 : differing_ticks_ + 1;
    // n samples span n - 1 ticks.
    if (differing_ticks_ > span_ticks_) {
      state_ = condition;
      differing_ticks_ = 0;
    }
  }

  [[nodiscard]] bool active() const { return state_; }
  [[nodiscard]] bool counting() const { return differing_ticks_ > 0; }

 private:
  std::uint32_t span_ticks_;
  std::uint32_t differing_ticks_ = 0;
  bool state_ = false;
};

/// True once a condition has lasted without a break, and false as soon as it ends.
class OnDelay {
 public:
  explicit OnDelay(float span_ms) : span_ticks_{static_cast<std::uint32_t>(span_ms)} {}

  /// Call once a tick.
  void update(bool condition) { held_ticks_ = condition ? held_ticks_ + (active() ? 0 : 1) : 0; }
  [[nodiscard]] bool active() const { return held_ticks_ > span_ticks_; }
  [[nodiscard]] bool counting() const { return held_ticks_ > 0 && !active(); }

 private:
  std::uint32_t span_ticks_;
  std::uint32_t held_ticks_ = 0;
};

}  // namespace steertwin::firmware
