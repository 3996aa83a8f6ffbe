#pragma once

#include <functional>
#include <optional>

#include "sim/predict/replay.hpp"

// Estimates a car's parameters from a drive.
namespace steertwin::sim::fit {

/// A parameter to estimate.
struct Unknown {
  enum class Kind {
    /// It may be zero, and `spread` is in its unit.
    amount,
    /// It is positive, and `spread` is a share of it.
    scale,
    /// A scale that is no higher than its default, and shows only if the drive reaches it.
    limit,
  };

  std::string_view name;
  Kind kind = Kind::scale;
  /// How far from the default cars often are.
  double spread = 0;
  /// These narrow the parameter's own range.
  double least = -HUGE_VAL;
  double most = HUGE_VAL;
  /// Where the search starts, if not at the default. For a limit, the most that the drive shows.
  std::optional<double> start{};
};

/// What follows from several parameters, and is often known better than any of them.
struct Figure {
  std::string name;
  std::string_view unit;
  std::function<double(const Scenario&)> of;
};

/// Parameters that are estimated together, from one signal.
struct Stage {
  predict::Column signal{};
  /// Where the drive cannot tell two apart, the later one keeps its default.
  std::vector<Unknown> unknowns{};
  std::vector<Figure> figures{};
  double least_noise = 0;
  /// Camber and wind push a car for many seconds at a time, and no input tells of them. Unless slow
  /// errors count for less, one banked curve can pass for a steering ratio.
  bool discounts_slow_errors = false;
  std::vector<predict::Stretch> stretches{};
  predict::Samples measured{};
  /// Why the drive gives it nothing to go on; or else empty.
  std::string lack{};
};

// `twin` has what earlier stages found.
[[nodiscard]] Stage vehicle_stage(const predict::Drive& drive, const Scenario& twin);
[[nodiscard]] Stage accelerometer_stage(const predict::Drive& drive, const Scenario& twin);
[[nodiscard]] Stage effort_stage(const predict::Drive& drive, const Scenario& twin);
[[nodiscard]] Stage module_stage(const predict::Drive& drive, const Scenario& twin);

}  // namespace steertwin::sim::fit
