#pragma once

#include <Eigen/Core>
#include <functional>
#include <vector>

namespace steertwin::sim::fit {

/// Each coordinate is scaled so that 0 is its default, and 1 as far from that as cars often are.
using Point = Eigen::VectorXd;
using Indices = std::vector<Eigen::Index>;

struct Problem {
  /// It is called on several threads at once. A residual that is not finite rules the point out.
  std::function<Eigen::VectorXd(const Point&)> residuals;
  Point least;
  Point most;
  /// Between the residuals, which are in order of time.
  double interval_s = 1;
  std::size_t jobs = 1;
};

struct Solution {
  Point point;
  Eigen::VectorXd residuals;
  /// At or next to the point. It is zero for the coordinates that were held.
  Eigen::MatrixXd jacobian;
};

/// Levenberg and Marquardt's method within the bounds, moving only the `free` coordinates. A pull
/// toward 0, worth one independent sample, keeps those that the residuals do not depend on from
/// wandering.
[[nodiscard]] Solution minimise(const Problem& problem, const Point& start, const Indices& free);

}  // namespace steertwin::sim::fit
