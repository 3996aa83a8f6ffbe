#pragma once

#include "sim/scenario/overrides.hpp"

namespace steertwin::sim::explore {

/// The document of a random scenario, which has no expectations. It leaves alone whatever the
/// overrides set, and aims at the thresholds that they give.
[[nodiscard]] Json random_scenario(bus::Platform platform, std::uint64_t seed,
                                   const Overrides& overrides);

}  // namespace steertwin::sim::explore
