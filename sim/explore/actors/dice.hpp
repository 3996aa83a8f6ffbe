#pragma once

#include <cmath>
#include <initializer_list>

#include "sim/kernel/random.hpp"

namespace steertwin::sim::explore {

/// The draws that timelines are made of. Numbers come rounded, so that a scenario is legible.
/// Put several draws in braces or in statements of their own: arguments have no fixed order.
class Dice {
 public:
  explicit Dice(std::uint64_t seed) : random_{seed, "explore"} {}

  bool chance(double probability) { return random_.uniform() < probability; }
  /// 1 with that probability, or else 0.
  int flag(double probability) { return chance(probability) ? 1 : 0; }
  /// From 0 to `count` - 1.
  std::size_t below(std::size_t count) { return random_.bits() % count; }
  int whole(int least, int most) {
    return least + static_cast<int>(below(static_cast<std::size_t>(most - least) + 1));
  }

  double between(double least, double most) {
    return rounded(std::lerp(least, most, random_.uniform()));
  }
  /// Each order of magnitude is as likely as any other.
  double spread(double least, double most) {
    return rounded(least * std::pow(most / least, random_.uniform()));
  }
  /// On the boundary, or off it to either side by up to `reach`, and mostly by far less.
  double near(double boundary, double reach) {
    return chance(0.15) ? boundary : rounded(boundary + either_way(spread(reach / 300, reach)));
  }
  double either_way(double magnitude) { return chance(0.5) ? magnitude : -magnitude; }

  template <typename Items>
  auto one_of(const Items& items) {
    return *std::next(std::begin(items), static_cast<std::ptrdiff_t>(below(std::size(items))));
  }
  template <typename Item>
  Item one_of(std::initializer_list<Item> items) {
    return one_of<std::initializer_list<Item>>(items);
  }

  static double rounded(double number) { return std::round(number * 1e5) / 1e5; }

 private:
  Random random_;
};

}  // namespace steertwin::sim::explore
