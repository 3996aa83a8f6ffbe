#include "sim/fit/uncertainty.hpp"

#include <Eigen/Cholesky>
#include <algorithm>
#include <cmath>

namespace steertwin::sim::fit {
namespace {

using Eigen::Index;
using Eigen::MatrixXd;
using Eigen::VectorXd;

/// Samples are pooled over this long, which is quicker than a car answers.
constexpr double kBinS = 0.05;
constexpr Index kLongestLagBins = 300;

/// How much larger than usual the errors around each bin are, and at least 1. A model errs most in
/// the very manoeuvres that tell most.
VectorXd local_scales(const VectorXd& errors) {
  constexpr Index kReachBins = 10;
  const double usual = errors.squaredNorm() / static_cast<double>(errors.size());
  VectorXd scales(errors.size());
  for (Index bin = 0; bin < errors.size(); ++bin) {
    const Index first = std::max<Index>(bin - kReachBins, 0);
    const Index count = std::min(bin + kReachBins + 1, errors.size()) - first;
    const double local = errors.segment(first, count).squaredNorm() / static_cast<double>(count);
    scales[bin] = local > usual ? std::sqrt(local / usual) : 1;
  }
  return scales;
}

/// With Bartlett's taper, which keeps the result positive.
MatrixXd scatter_of(const MatrixXd& slopes, const VectorXd& errors) {
  const Index bins = errors.size();
  const Index lags = std::clamp<Index>(bins / 4, 1, kLongestLagBins);
  MatrixXd scatter = MatrixXd::Zero(slopes.cols(), slopes.cols());
  for (Index lag = 0; lag < lags; ++lag) {
    const Index pairs = bins - lag;
    const double taper = 1 - static_cast<double>(lag) / static_cast<double>(lags);
    const double shared = errors.head(pairs).dot(errors.tail(pairs)) / static_cast<double>(bins);
    const MatrixXd product =
        slopes.topRows(pairs).transpose().lazyProduct(slopes.bottomRows(pairs));
    scatter += (lag == 0 ? 0.5 : 1) * taper * shared * (product + product.transpose());
  }
  return scatter;
}

}  // namespace

Uncertainty::Uncertainty(const Solution& solution, double interval_s, double least_noise)
    : curvature_{solution.jacobian.transpose() * solution.jacobian} {
  const Index samples = solution.residuals.size();
  const Index width =
      std::clamp<Index>(std::lround(kBinS / std::max(interval_s, 1e-6)), 1, samples);
  const Index bins = samples / width;
  MatrixXd slopes(bins, solution.jacobian.cols());
  VectorXd errors(bins);
  for (Index bin = 0; bin < bins; ++bin) {
    slopes.row(bin) = solution.jacobian.middleRows(bin * width, width).colwise().mean();
    errors[bin] = solution.residuals.segment(bin * width, width).sum();
  }
  scatter_ = scatter_of(local_scales(errors).asDiagonal() * slopes, errors) +
             least_noise * least_noise * curvature_;
}

MatrixXd Uncertainty::covariance(const Indices& unknown) const {
  const MatrixXd curvature = curvature_(unknown, unknown);
  MatrixXd scatter = scatter_(unknown, unknown);
  // So that two coordinates with the very same effect can still be solved for.
  scatter.diagonal() *= 1 + 1e-12;
  const MatrixXd identity = MatrixXd::Identity(curvature.rows(), curvature.cols());
  const MatrixXd information = curvature * scatter.ldlt().solve(curvature) + identity;

  MatrixXd covariance = MatrixXd::Zero(curvature_.rows(), curvature_.cols());
  covariance(unknown, unknown) = information.ldlt().solve(identity).eval();
  return covariance;
}

}  // namespace steertwin::sim::fit
