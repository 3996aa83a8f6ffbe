#pragma once

#include "sim/fit/least_squares.hpp"
#include "sim/fit/stage.hpp"
#include "sim/input/range.hpp"

namespace steertwin::sim::fit {

/// Maps a stage's unknowns to the coordinates of a `Point`.
class Space {
 public:
  class Axis {
   public:
    Axis(const Unknown& unknown, RigConfig config);

    [[nodiscard]] double value_at(double coordinate) const;
    /// The value is first brought within the bounds.
    [[nodiscard]] double coordinate_of(double value) const;

    [[nodiscard]] const Unknown& unknown() const { return unknown_; }
    [[nodiscard]] std::string_view unit() const { return unit_; }
    /// The value in the twin that the fit starts from.
    [[nodiscard]] double before() const { return before_; }

   private:
    Unknown unknown_;
    std::string_view unit_;
    double before_ = 0;
    Range bounds_;
  };

  Space(const std::vector<Unknown>& unknowns, Scenario twin);

  [[nodiscard]] Eigen::Index size() const { return static_cast<Eigen::Index>(axes_.size()); }
  const Axis& operator[](Eigen::Index index) const {
    return axes_[static_cast<std::size_t>(index)];
  }

  [[nodiscard]] Point least() const;
  [[nodiscard]] Point most() const;
  [[nodiscard]] Scenario twin_at(const Point& point) const;

 private:
  std::vector<Axis> axes_;
  Scenario twin_;
};

}  // namespace steertwin::sim::fit
