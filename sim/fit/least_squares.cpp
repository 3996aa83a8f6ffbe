#include "sim/fit/least_squares.hpp"

#include <Eigen/Cholesky>
#include <algorithm>
#include <cmath>

#include "sim/run/parallel.hpp"

namespace steertwin::sim::fit {
namespace {

using Eigen::MatrixXd;
using Eigen::VectorXd;

/// Wide, because sticking friction and noise make a simulation rough at a finer scale.
constexpr double kDifference = 0.1;
constexpr int kMostIterations = 30;
constexpr int kMostRetries = 4;
/// The slopes say little of what lies further away.
constexpr double kLongestStep = 1.5;
constexpr double kSettledStep = 0.004;
constexpr double kSettledGain = 1e-4;

void differentiate(const Problem& problem, const Indices& free, Solution& solution) {
  const auto fill_column = [&](std::size_t place) {
    const Eigen::Index index = free[place];
    Point moved = solution.point;
    const double step =
        moved[index] + kDifference <= problem.most[index] ? kDifference : -kDifference;
    moved[index] += step;
    const VectorXd slope = (problem.residuals(moved) - solution.residuals) / step;
    solution.jacobian.col(index) = slope.allFinite() ? slope : VectorXd::Zero(slope.size());
  };
  run_in_parallel({.count = free.size(),
                   .work = fill_column,
                   .on_done = [](std::size_t) {},
                   .on_waiting = [] {}},
                  problem.jobs);
}

/// The variance of independent samples that would say as much. Neighbours share their errors.
double effective_variance(const VectorXd& residuals, double interval_s) {
  constexpr double kSharedS = 0.5;
  const Eigen::Index width = std::clamp<Eigen::Index>(
      std::lround(kSharedS / std::max(interval_s, 1e-6)), 1, residuals.size());
  const Eigen::Index blocks = residuals.size() / width;
  const VectorXd sums = residuals.head(blocks * width).reshaped(width, blocks).colwise().sum();
  return sums.squaredNorm() / static_cast<double>(blocks * width);
}

/// The sum of squares near a solution, as a quadratic.
class Quadratic {
 public:
  Quadratic(const Problem& problem, const Solution& solution, const Indices& free)
      : problem_{&problem},
        centre_{solution.point},
        pull_{effective_variance(solution.residuals, problem.interval_s)},
        curvature_{solution.jacobian.transpose() * solution.jacobian},
        slope_{solution.jacobian.transpose() * solution.residuals + pull_ * centre_} {
    curvature_.diagonal().array() += pull_;
    std::ranges::copy_if(free, std::back_inserter(movable_), [this](Eigen::Index index) {
      return slope_[index] > 0 ? centre_[index] > problem_->least[index]
                               : centre_[index] < problem_->most[index];
    });
  }

  [[nodiscard]] double cost(const Point& point, const VectorXd& residuals) const {
    return residuals.squaredNorm() + pull_ * point.squaredNorm();
  }

  [[nodiscard]] Point next(double damping) const {
    MatrixXd damped = curvature_(movable_, movable_);
    damped.diagonal() *= 1 + damping;
    VectorXd step = VectorXd::Zero(centre_.size());
    step(movable_) = damped.ldlt().solve(-slope_(movable_).eval()).eval();
    step *= kLongestStep / std::max(step.lpNorm<Eigen::Infinity>(), kLongestStep);
    return (centre_ + step).cwiseMax(problem_->least).cwiseMin(problem_->most);
  }

 private:
  const Problem* problem_;
  Point centre_;
  double pull_;
  MatrixXd curvature_;
  VectorXd slope_;
  /// The free coordinates that are not pressed against a bound.
  Indices movable_;
};

/// Returns whether it is worth going on.
bool improve(const Problem& problem, const Indices& free, double& damping, Solution& solution) {
  const Quadratic model{problem, solution, free};
  const double before = model.cost(solution.point, solution.residuals);
  for (int retry = 0; retry <= kMostRetries; ++retry, damping *= 10) {
    const Point point = model.next(damping);
    if ((point - solution.point).lpNorm<Eigen::Infinity>() < kSettledStep) {
      return false;
    }
    VectorXd residuals = problem.residuals(point);
    if (const double after = model.cost(point, residuals); after < before) {
      solution.point = point;
      solution.residuals = std::move(residuals);
      damping /= 10;
      return after < before * (1 - kSettledGain);
    }
  }
  return false;
}

}  // namespace

Solution minimise(const Problem& problem, const Point& start, const Indices& free) {
  Solution solution{.point = start, .residuals = problem.residuals(start), .jacobian = {}};
  solution.jacobian.setZero(solution.residuals.size(), start.size());
  if (free.empty() || !solution.residuals.allFinite()) {
    return solution;
  }
  double damping = 1e-4;
  for (int iteration = 0; iteration < kMostIterations; ++iteration) {
    differentiate(problem, free, solution);
    if (!improve(problem, free, damping, solution)) {
      break;
    }
  }
  return solution;
}

}  // namespace steertwin::sim::fit
