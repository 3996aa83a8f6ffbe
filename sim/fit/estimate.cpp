#include "sim/fit/estimate.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "sim/drive/columns.hpp"
#include "sim/fit/space.hpp"
#include "sim/fit/uncertainty.hpp"

namespace steertwin::sim::fit {
namespace {

using Eigen::Index;
using Eigen::VectorXd;
using enum Estimate::Status;

/// A parameter is pinned down if the drive narrows it to this share of its spread.
constexpr double kPinnedShare = 0.25;
/// One that is not is still fitted if its default is this many standard deviations away.
constexpr double kPlainlyOff = 3;
/// Leaving some at their defaults may move another by this share of its spread.
constexpr double kMostShift = 0.75;
/// A limit is reached if it lies this share of its spread below its default, the wheel comes near
/// it, and lifting it adds this much to the sum of squares.
constexpr double kLowerShare = 0.4;
constexpr double kNearShare = 0.7;
constexpr double kReachedGain = 1.02;
/// A fit that leaves more of a signal's sum of squares than this is of something else.
constexpr double kMostUnexplained = 0.7;

constexpr const char* kConfounded = "the drive cannot tell it from the others";

VectorXd errors_of(const Stage& stage, const Scenario& twin) {
  const predict::Prediction prediction{twin, stage.stretches};
  const predict::Samples& measured = stage.measured;
  VectorXd errors(measured.size());
  for (std::size_t index = 0; index < measured.size(); ++index) {
    errors[static_cast<Index>(index)] =
        prediction.at(stage.signal, measured.times_s[index]) - measured.values[index];
  }
  return errors;
}

/// Takes most of the recent mean off each error, which leaves the errors nearly independent.
VectorXd without_slow_part(VectorXd errors, const std::vector<double>& times_s) {
  constexpr double kRecentS = 2;
  constexpr double kShareTaken = 0.9;
  double mean = 0;
  for (std::size_t index = 0; index < times_s.size(); ++index) {
    const double step_s = index > 0 ? times_s[index] - times_s[index - 1] : 0;
    const double weight =
        std::max(step_s / (kRecentS + step_s), 1 / static_cast<double>(index + 1));
    double& error = errors[static_cast<Index>(index)];
    mean += weight * (error - mean);
    error -= kShareTaken * mean;
  }
  return errors;
}

VectorXd residuals_of(const Stage& stage, const Scenario& twin) {
  const VectorXd errors = errors_of(stage, twin);
  return stage.discounts_slow_errors ? without_slow_part(errors, stage.measured.times_s) : errors;
}

/// Fits all that it may, takes out what the drive does not pin down, and fits the rest again.
class Estimator {
 public:
  Estimator(const Stage& stage, const Scenario& twin, const Names& kept_names, std::size_t jobs)
      : stage_{&stage},
        space_{stage.unknowns, twin},
        problem_{
            .residuals =
                [this](const Point& point) { return residuals_of(*stage_, space_.twin_at(point)); },
            .least = space_.least(),
            .most = space_.most(),
            .interval_s = drive::usual_interval_s(stage.measured.times_s),
            .jobs = jobs} {
    for (Index index = 0; index < space_.size(); ++index) {
      const Space::Axis& axis = space_[index];
      const bool is_kept = find_name(axis.unknown().name, kept_names).has_value();
      estimates_.push_back({.name = std::string{axis.unknown().name},
                            .unit = axis.unit(),
                            .status = is_kept ? kept : undetermined,
                            .before = axis.before(),
                            .value = axis.before()});
      if (!is_kept) {
        free_.push_back(index);
      }
    }
  }
  Estimator(const Estimator&) = delete;
  Estimator& operator=(const Estimator&) = delete;
  ~Estimator() = default;

  std::vector<Estimate> run() {
    if (!stage_->lack.empty() || free_.empty()) {
      return give_up(stage_->lack);
    }
    const Solution all = minimise(problem_, start(), free_);
    if (!explains_signal(all)) {
      return give_up(
          fmt::format("the twin explains too little of {}", drive::info_of(stage_->signal).name));
    }
    const Uncertainty uncertainty{all, problem_.interval_s, stage_->least_noise};
    drop_unreached_limits(all);
    covariance_ = uncertainty.covariance(free_);
    best_of_all_ = all.point;
    drop_unpinned(uncertainty);
    conclude(refit());
    return estimates_;
  }

 private:
  [[nodiscard]] Point start() const {
    Point point = Point::Zero(space_.size());
    for (const Index index : free_) {
      const Space::Axis& axis = space_[index];
      point[index] = axis.coordinate_of(axis.unknown().start.value_or(axis.before()));
    }
    return point;
  }

  [[nodiscard]] bool explains_signal(const Solution& solution) const {
    const std::vector<double>& values = stage_->measured.values;
    const double signal = VectorXd::Map(values.data(), solution.residuals.size()).squaredNorm();
    return errors_of(*stage_, space_.twin_at(solution.point)).squaredNorm() <
           kMostUnexplained * signal;
  }

  void drop_unreached_limits(const Solution& solution) {
    for (const Index index : Indices{free_}) {
      if (space_[index].unknown().kind != Unknown::Kind::limit) {
        continue;
      }
      const double peak = space_[index].unknown().start.value_or(0);
      const bool lower = solution.point[index] < -kLowerShare &&
                         peak > kNearShare * space_[index].value_at(solution.point[index]);
      Point lifted = solution.point;
      lifted[index] = 0;
      if (!lower || problem_.residuals(lifted).squaredNorm() <
                        kReachedGain * solution.residuals.squaredNorm()) {
        drop(index, "the drive shows no lower limit");
      }
    }
  }

  /// In order, each is kept if it is pinned down and leaves the earlier ones so.
  void drop_unpinned(const Uncertainty& uncertainty) {
    const auto all_pinned = [&uncertainty](const Indices& indices) {
      return (uncertainty.covariance(indices).diagonal().array().sqrt() <= kPinnedShare).all();
    };
    Indices pinned;
    for (const Index index : Indices{free_}) {
      pinned.push_back(index);
      if (all_pinned(pinned)) {
        continue;
      }
      pinned.pop_back();
      if (std::abs(best_of_all_[index]) < kPlainlyOff * std::sqrt(covariance_(index, index))) {
        drop(index, all_pinned({index}) ? kConfounded : "it has too little effect on this drive");
      }
    }
  }

  /// At one speed, the ratio and the understeer can swing far apart to stand in for a parameter
  /// that is held. Then the later of those that swing is held too.
  Point refit() {
    while (true) {
      Point point = Point::Zero(space_.size());
      point(free_) = best_of_all_(free_);
      point = point == best_of_all_ ? point : minimise(problem_, point, free_).point;
      Indices swung;
      std::ranges::copy_if(free_, std::back_inserter(swung), [&](Index index) {
        return space_[index].unknown().kind == Unknown::Kind::scale &&
               std::abs(point[index] - best_of_all_[index]) > kMostShift;
      });
      if (swung.size() < 2) {
        return point;
      }
      drop(swung.back(), kConfounded);
    }
  }

  void drop(Index index, std::string reason) {
    estimate_of(index).reason = std::move(reason);
    std::erase(free_, index);
  }

  std::vector<Estimate> give_up(const std::string& reason) {
    while (!free_.empty()) {
      drop(free_.back(), reason);
    }
    return estimates_;
  }

  void conclude(const Point& point) {
    for (const Index index : free_) {
      const auto value_at = [&](const Point& where) {
        return space_[index].value_at(where[index]);
      };
      const bool bounded =
          point[index] <= problem_.least[index] || point[index] >= problem_.most[index];
      Estimate& estimate = estimate_of(index);
      estimate.value = value_at(point);
      estimate.status = bounded && point[index] != 0 ? at_bound : fitted;
      estimate.uncertainty = uncertainty_of(value_at, point);
      if (std::sqrt(covariance_(index, index)) > kPinnedShare) {
        estimate.reason = "it rests on those left at their defaults";
      }
    }
    if (free_.empty()) {
      return;
    }
    for (const Figure& figure : stage_->figures) {
      const auto value_at = [&](const Point& where) { return figure.of(space_.twin_at(where)); };
      estimates_.push_back({.name = figure.name,
                            .unit = figure.unit,
                            .status = derived,
                            .before = value_at(Point::Zero(space_.size())),
                            .value = value_at(point),
                            .uncertainty = uncertainty_of(value_at, point)});
    }
  }

  /// Its scatter with nothing held, and how far holding has moved it.
  template <typename Function>
  [[nodiscard]] double uncertainty_of(Function value_at, const Point& point) const {
    constexpr double kDifference = 0.05;
    const double freely = value_at(best_of_all_);
    VectorXd slopes(space_.size());
    for (Index index = 0; index < space_.size(); ++index) {
      const double step =
          best_of_all_[index] + kDifference <= problem_.most[index] ? kDifference : -kDifference;
      slopes[index] =
          (value_at(best_of_all_ + step * Point::Unit(space_.size(), index)) - freely) / step;
    }
    return 2 * std::sqrt(slopes.dot(covariance_ * slopes)) + std::abs(value_at(point) - freely);
  }

  Estimate& estimate_of(Index index) { return estimates_[static_cast<std::size_t>(index)]; }

  const Stage* stage_;
  Space space_;
  Problem problem_;
  std::vector<Estimate> estimates_;
  Indices free_;
  Point best_of_all_;
  Eigen::MatrixXd covariance_;
};

}  // namespace

std::vector<Estimate> estimate(const Stage& stage, const Scenario& twin, const Names& kept_names,
                               std::size_t jobs) {
  return Estimator{stage, twin, kept_names, jobs}.run();
}

}  // namespace steertwin::sim::fit
