#pragma once

#include <array>
#include <optional>
#include <string>
#include <vector>

#include "bus/time.hpp"

namespace steertwin::reports {

/// What a page needs to plot one run.
struct Plots {
  /// The signals and the frames, as `PlotRecorder::finish` lays them out.
  std::string packed;
  bus::Interval run{};
  /// Where frames are left out, and samples are further apart.
  std::vector<bus::Interval> thinned{};
  bus::Time period{};
  bus::Time thinned_period{};
  /// To the left and to the right, where they are known.
  std::optional<std::array<double, 2>> override_torques_nm{};
};

}  // namespace steertwin::reports
