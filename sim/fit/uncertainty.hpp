#pragma once

#include "sim/fit/least_squares.hpp"

namespace steertwin::sim::fit {

/// How well a solution's residuals determine its coordinates. A recording's errors last for
/// seconds, so its samples are worth far less than as many independent ones. This allows for that
/// from the residuals' own autocorrelation.
class Uncertainty {
 public:
  /// `least_noise` stands for what no recording resolves, however clean it is.
  Uncertainty(const Solution& solution, double interval_s, double least_noise);

  /// If only these are unknown, each to within 1 beforehand. It is zero for the others.
  [[nodiscard]] Eigen::MatrixXd covariance(const Indices& unknown) const;

 private:
  Eigen::MatrixXd curvature_;
  /// The covariance that the errors give to the slope of the sum of squares.
  Eigen::MatrixXd scatter_;
};

}  // namespace steertwin::sim::fit
