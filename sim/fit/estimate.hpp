#pragma once

#include <optional>
#include <string>
#include <vector>

#include "sim/fit/stage.hpp"
#include "sim/input/names.hpp"

namespace steertwin::sim::fit {

struct Estimate {
  enum class Status {
    fitted,
    /// The best value within its bounds is one of them.
    at_bound,
    /// The drive does not pin it down, so it is as it was.
    undetermined,
    /// The user asked for that.
    kept,
    /// A `Figure`.
    derived,
  };

  std::string name;
  std::string_view unit;
  Status status = Status::undetermined;
  double before = 0;
  double value = 0;
  /// Two standard deviations. It includes what the undetermined ones might add.
  std::optional<double> uncertainty{};
  /// Why it is undetermined, or what a fitted value rests on.
  std::string reason{};

  [[nodiscard]] bool is_fitted() const {
    return status == Status::fitted || status == Status::at_bound;
  }
};

/// One for each unknown, and if any is fitted, for each figure.
[[nodiscard]] std::vector<Estimate> estimate(const Stage& stage, const Scenario& twin,
                                             const Names& kept_names, std::size_t jobs);

}  // namespace steertwin::sim::fit
