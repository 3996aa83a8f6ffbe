#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <numbers>

#include "firmware_core/hardware.hpp"

namespace steertwin::firmware {

inline constexpr float kRadPerDeg = std::numbers::pi_v<float> / 180.0F;

constexpr float limit(float value, float magnitude) {
  return std::clamp(value, -magnitude, magnitude);
}

/// What is left of the value once a band around zero is taken out.
constexpr float beyond(float value, float magnitude) {
  return value - limit(value, magnitude);
}

constexpr float move_toward(float value, float target, float max_step) {
  return std::clamp(target, value - max_step, value + max_step);
}

/// Halves round away from zero. `value` must be within the range of the result.
inline std::int32_t round_to_int(float value) {
  return static_cast<std::int32_t>(value + std::copysign(0.5F, value));
}

/// A decaying state would otherwise sink into subnormal numbers, which some processors are slow
/// on. The sum rounds them away, in two instructions and without a branch.
constexpr float flush_tiny(float value) {
  constexpr float kGuard = 1e-6F;
  return (value + kGuard) - kGuard;
}

/// Good to 1e-5 rad, with the same bits on every processor.
inline float arctangent(float slope) {
  // Halving the angle twice leaves it small enough for five terms of the series.
  const float half = slope / (1.0F + std::sqrt(1.0F + slope * slope));
  const float x = half / (1.0F + std::sqrt(1.0F + half * half));
  const float x2 = x * x;
  return 4.0F * x * (1.0F - x2 * (1.0F / 3.0F - x2 * (0.2F - x2 * (1.0F / 7.0F - x2 / 10.0F))));
}

struct Breakpoint {
  float input = 0.0F;
  float output = 0.0F;
};

/// Linear between breakpoints, which are in rising order of input, and level beyond them.
template <std::size_t Size>
constexpr float interpolate(const std::array<Breakpoint, Size>& table, float input) {
  const float bounded = std::clamp(input, table.front().input, table.back().input);
  std::size_t upper = 1;
  while (table[upper].input < bounded) {
    ++upper;
  }
  const Breakpoint& low = table[upper - 1];
  const Breakpoint& high = table[upper];
  return low.output + (high.output - low.output) * (bounded - low.input) / (high.input - low.input);
}

/// A first-order lag, stepped once a tick.
class LowPass {
 public:
  explicit LowPass(float time_constant_ms) : gain_{1.0F / (time_constant_ms + 1.0F)} {}

  float update(float input) {
    value_ = flush_tiny(value_ + gain_ * (input - value_));
    return value_;
  }
  void reset(float value) { value_ = value; }
  [[nodiscard]] float value() const { return value_; }

 private:
  float gain_;
  float value_ = 0.0F;
};

/// The last `Size` values.
template <typename Value, std::size_t Size>
class History {
 public:
  void push(Value value) {
    newest_ = (newest_ + 1) % Size;
    values_[newest_] = value;
  }
  void fill(Value value) { values_.fill(value); }

  /// 0 is the newest, and `Size - 1` the oldest.
  [[nodiscard]] Value at_age(std::size_t age) const {
    return values_[(newest_ + Size - age) % Size];
  }
  [[nodiscard]] Value sum() const {
    Value total{};
    for (const Value value : values_) {
      total += value;
    }
    return total;
  }

 private:
  std::array<Value, Size> values_{};
  std::size_t newest_ = 0;
};

}  // namespace steertwin::firmware
