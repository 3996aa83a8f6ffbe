#pragma once

#include "sim/scenario/scenario.hpp"

// What an engineer would quote of a twin, in place of its parameters.
namespace steertwin::sim::fit {

/// Of the road wheels, in the tyres' linear range.
[[nodiscard]] double understeer_deg_per_g(const Scenario& twin);

/// From a small step of the steering until the recorded yaw rate has come 63% of the way.
[[nodiscard]] double yaw_lag_ms(const Scenario& twin, double speed_mps);

/// How far in time the wheel is behind a command that ramps through the centre, at 5 m/s.
[[nodiscard]] double trailing_ms(const Scenario& twin, double rate_degps);

}  // namespace steertwin::sim::fit
