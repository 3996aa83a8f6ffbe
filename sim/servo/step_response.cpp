#include "sim/servo/step_response.hpp"

#include <algorithm>
#include <cmath>

namespace steertwin::sim::servo {
namespace {

std::optional<double> reached_ms(std::span<const double> angles_deg, double level_deg) {
  const auto found = std::ranges::find_if(angles_deg, [&](double deg) { return deg >= level_deg; });
  if (found == angles_deg.end()) {
    return std::nullopt;
  }
  return static_cast<double>(found - angles_deg.begin());
}

}  // namespace

StepFigures step_figures(std::span<const double> angles_deg, double target_deg) {
  StepFigures figures{.delay_ms = reached_ms(angles_deg, kBandDeg),
                      .rise_ms = reached_ms(angles_deg, 0.9 * target_deg),
                      .overshoot_deg = std::max(std::ranges::max(angles_deg) - target_deg, 0.0),
                      .settling_ms = settling_ms(angles_deg, target_deg)};
  if (figures.rise_ms) {
    *figures.rise_ms -= *reached_ms(angles_deg, 0.1 * target_deg);
  }
  return figures;
}

std::optional<double> settling_ms(std::span<const double> angles_deg, double target_deg) {
  std::size_t settled = angles_deg.size();
  while (settled > 0 && std::abs(angles_deg[settled - 1] - target_deg) < kBandDeg) {
    --settled;
  }
  if (4 * settled > 3 * angles_deg.size()) {
    return std::nullopt;
  }
  return static_cast<double>(settled);
}

double peak_of(std::span<const double> samples) {
  const auto [lowest, highest] = std::ranges::minmax(samples);
  return std::max(-lowest, highest);
}

}  // namespace steertwin::sim::servo
