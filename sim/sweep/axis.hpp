#pragma once

#include <string>
#include <vector>

#include "sim/campaign/description.hpp"
#include "sim/scenario/overrides.hpp"

namespace steertwin::sim {

/// One name that a sweep varies, and the values that it takes. Each value is a text that `--set`
/// takes, so that a case and its replay cannot differ.
struct Axis {
  enum class Target { parameter, initial, variable };
  enum class Kind { grid, choice, uniform, log_uniform, normal, integer };

  /// In deviations.
  static constexpr double kNormalReach = 4;

  std::string name{};
  std::string unit{};
  Target target = Target::variable;
  Kind kind = Kind::grid;
  /// Of a grid or a choice.
  std::vector<std::string> values{};
  /// Of the other kinds. A normal distribution is cut off there.
  Range span{};
  double mean = 0;
  double deviation = 0;
  bool whole = false;
  /// The numbers are times, and are written with an "s".
  bool in_seconds = false;

  /// It depends only on the seed and the name, so that adding an axis changes no other's values.
  [[nodiscard]] std::string draw(std::uint64_t case_seed) const;
  /// To a millionth of the span or so, to keep it legible.
  [[nodiscard]] std::string text_of(double number) const;
  /// The values that are tried before anything runs: both ends, and many of those that are listed.
  [[nodiscard]] std::vector<std::string> trial_values() const;

  [[nodiscard]] Description::Varied description() const;
  [[nodiscard]] bool is_set_by(const Overrides& overrides) const;
  void set(const std::string& value, Overrides& overrides) const;
};

}  // namespace steertwin::sim
