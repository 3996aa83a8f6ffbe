#pragma once

#include <chrono>
#include <cstdint>

namespace steertwin::bus {

/// An instant since the start of a run, or a span. Whole nanoseconds, so that sums are exact.
using Time = std::chrono::nanoseconds;

inline constexpr Time kNever = Time::max();

/// It includes both ends.
struct Interval {
  Time from{};
  Time to{};

  friend constexpr bool operator==(const Interval&, const Interval&) = default;
};

constexpr double to_seconds(Time time) {
  return static_cast<double>(time.count()) / 1e9;
}

constexpr double to_milliseconds(Time time) {
  return static_cast<double>(time.count()) / 1e6;
}

/// Rounds to the nearest nanosecond. `seconds` must be finite and within 292 years of zero.
constexpr Time from_seconds(double seconds) {
  return std::chrono::round<Time>(std::chrono::duration<double>{seconds});
}

/// Of a time that is not negative, with a half going to the even one. The standard library's
/// rounding does the same with a branch that no processor can predict.
constexpr std::int64_t nearest_microsecond(Time time) {
  const auto nanoseconds = static_cast<std::uint64_t>(time.count());
  return static_cast<std::int64_t>((nanoseconds + 499 + nanoseconds / 1000 % 2) / 1000);
}

}  // namespace steertwin::bus
