#pragma once

#include <optional>
#include <span>

// Figures of a response that has one sample for each 1 ms, from the instant of its cause.
namespace steertwin::sim::servo {

/// A wheel within this of its target has settled, and one this far from its start has moved.
inline constexpr double kBandDeg = 0.5;

/// A time is empty if the response never gets that far.
struct StepFigures {
  std::optional<double> delay_ms;
  /// From 10% to 90%.
  std::optional<double> rise_ms;
  double overshoot_deg = 0;
  std::optional<double> settling_ms;
};

/// Of a step from 0 up to `target_deg`.
[[nodiscard]] StepFigures step_figures(std::span<const double> angles_deg, double target_deg);

/// From when it stays within the band. Empty unless it stays there for the last quarter.
[[nodiscard]] std::optional<double> settling_ms(std::span<const double> angles_deg,
                                                double target_deg);

[[nodiscard]] double peak_of(std::span<const double> samples);

}  // namespace steertwin::sim::servo
