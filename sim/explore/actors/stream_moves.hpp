#pragma once

#include "sim/explore/actors/script.hpp"

// What a host of either family can do to any of its streams.
namespace steertwin::sim::explore {

/// Leaves a gap close to the stream's timeout, and now and then one of any length.
template <int TimeoutMs>
void miss_deadline(Script& script) {
  Dice& dice = script.dice();
  constexpr double kTimeoutS = TimeoutMs / 1000.0;
  script.fall_silent(dice.chance(0.7) ? dice.near(kTimeoutS, 0.02)
                                      : dice.spread(kTimeoutS / 3, 10 * kTimeoutS));
}

inline void quit(Script& script) {
  script.stop();
}

inline void change_timing(Script& script) {
  Dice& dice = script.dice();
  const double period_s = dice.one_of({0.002, 0.01, 0.02, 0.02, 0.033, 0.05, 0.09});
  const double jitter_s = dice.chance(0.5) ? dice.spread(period_s / 50, period_s * 0.9) : 0;
  script.restart(period_s, {{"jitter", jitter_s}});
}

}  // namespace steertwin::sim::explore
