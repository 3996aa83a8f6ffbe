#pragma once

#include <cmath>
#include <numbers>

namespace steertwin::models {

inline constexpr double kGravityMps2 = 9.81;
inline constexpr double kMpsPerMph = 0.44704;
inline constexpr double kRadPerDeg = std::numbers::pi / 180;
inline constexpr double kDegPerRad = 180 / std::numbers::pi;
/// Far below anything physical, and far above the subnormal numbers.
inline constexpr double kTiny = 1e-30;

/// A decaying state would otherwise sink into subnormal numbers, which are many times slower.
/// The sum rounds them away, in two instructions and without a branch.
template <typename Value>
Value flush_tiny(const Value& value) {
  return (value + kTiny) - kTiny;
}

template <typename Value>
struct SineCosine {
  Value sine;
  Value cosine;
};

/// Good to 1e-8 up to 0.7 rad, a road wheel's full lock, and to 1e-5 up to 1.4 rad. Unlike the C
/// library's functions it is quick, and gives the same bits on every machine. `Value` is a number
/// or an array of them.
template <typename Value>
SineCosine<Value> sine_cosine(const Value& angle_rad) {
  const Value x2 = angle_rad * angle_rad;
  const Value x4 = x2 * x2;
  const Value sine_tail = 1.0 / 120 - x2 * (1.0 / 5040) + x4 * (1.0 / 362'880);
  const Value cosine_tail = 1.0 / 24 - x2 * (1.0 / 720) + x4 * (1.0 / 40'320);
  return {.sine = angle_rad * (1 - x2 * (1.0 / 6) + x4 * sine_tail),
          .cosine = 1 - x2 * 0.5 + x4 * cosine_tail};
}

/// A first-order lag, stepped by the midpoint rule: second-order, and stable for any step.
class Lag {
 public:
  Lag(double time_constant_s, double step_s)
      : half_step_gain_{step_s / (2 * time_constant_s + step_s)} {}

  /// Takes the input at the middle of the step, and returns the output there.
  double step(double& state, double input) const {
    const double middle = state + half_step_gain_ * (input - state);
    state = flush_tiny(2 * middle - state);
    return middle;
  }

 private:
  double half_step_gain_;
};

}  // namespace steertwin::models
