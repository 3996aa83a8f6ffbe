#pragma once

#include <string>
#include <vector>

#include "sim/servo/bench.hpp"
#include "sim/servo/frequency_response.hpp"

namespace steertwin::sim::servo {

struct Figure {
  /// Its name in servo.json.
  std::string_view key;
  std::string_view label;
  std::string_view unit;
  int decimals = 0;
  /// Empty if the response has none, or was interrupted.
  std::optional<double> value{};
  /// The goal, if it has one.
  std::optional<double> least{};

  [[nodiscard]] bool falls_short() const { return least && (!value || *value < *least); }
};

struct Experiment {
  std::string_view key;
  std::string_view title;
  std::vector<Figure> figures{};
  /// Either these, or a response.
  Traces traces{};
  Response response{};
  /// Why it was cut short, or why its figures mean nothing. Otherwise empty.
  std::string problem{};

  [[nodiscard]] bool passed() const;
};

struct AtSpeed {
  double speed_mps = 0;
  /// The same ones with the same figures at every speed.
  std::vector<Experiment> experiments;
};

struct Analysis {
  bus::Platform platform{};
  std::uint64_t seed = 0;
  std::vector<AtSpeed> speeds;

  [[nodiscard]] bool passed() const;
};

/// Measures the angle servo of `base`, whose configuration and seed alone count. `on_progress` is
/// called between runs of a few simulated seconds. Throws `InputError`.
[[nodiscard]] Analysis analyse(const Scenario& base, std::span<const double> speeds_mps,
                               const std::function<void()>& on_progress = {});

}  // namespace steertwin::sim::servo
