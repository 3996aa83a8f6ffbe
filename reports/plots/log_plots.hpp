#pragma once

#include "reports/plots/plots.hpp"
#include "spec/log/recording.hpp"

namespace steertwin::reports {

/// A log has its frames and their load on the bus. A Dataspeed one also has the car's path by dead
/// reckoning, from the yaw rate or else the steering angle.
[[nodiscard]] Plots plots_of(const spec::log::Recording& recording,
                             const spec::log::Findings& findings);

}  // namespace steertwin::reports
