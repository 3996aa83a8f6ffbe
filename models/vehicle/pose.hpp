#pragma once

#include <array>
#include <cmath>

#include "models/numerics.hpp"

namespace steertwin::models {

/// Where the car is, from where it began: x is ahead there, and y is to the left.
///
/// The path is a chain of legs, each so nearly straight that within it an angle is its own sine.
class Pose {
 public:
  using Vector = std::array<double, 2>;

  void move(double forward_m, double left_m, double turn_rad) {
    const double midway_rad = leg_turn_rad_ + turn_rad / 2;
    leg_m_[0] += forward_m - left_m * midway_rad;
    leg_m_[1] += left_m + forward_m * midway_rad;
    leg_turn_rad_ += turn_rad;
    if (std::abs(leg_turn_rad_) > kMaxLegTurnRad) [[unlikely]] {
      start_leg();
    }
  }

  [[nodiscard]] Vector position_m() const {
    const auto [x_m, y_m] = from_leg(leg_m_);
    return {start_m_[0] + x_m, start_m_[1] + y_m};
  }
  /// It counts whole turns too.
  [[nodiscard]] double heading_rad() const { return start_rad_ + leg_turn_rad_; }

 private:
  /// Lengths come out true to about a part in a million.
  static constexpr double kMaxLegTurnRad = 0.002;

  [[nodiscard]] Vector from_leg(const Vector& along_leg) const {
    const auto [cosine, sine] = direction_;
    return {cosine * along_leg[0] - sine * along_leg[1],
            sine * along_leg[0] + cosine * along_leg[1]};
  }

  [[gnu::noinline]] void start_leg() {
    const auto [sine, cosine] = sine_cosine(leg_turn_rad_);
    start_m_ = position_m();
    start_rad_ = heading_rad();
    direction_ = from_leg({cosine, sine});
    leg_m_ = {};
    leg_turn_rad_ = 0;
  }

  Vector start_m_{};
  double start_rad_ = 0;
  /// `start_rad_` again, as a unit vector, which turns without trigonometry.
  Vector direction_{1, 0};
  /// Ahead and to the left, as seen from the leg's start.
  Vector leg_m_{};
  double leg_turn_rad_ = 0;
};

}  // namespace steertwin::models
