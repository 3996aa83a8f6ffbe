#pragma once

#include <string>
#include <vector>

#include "bus/frame.hpp"
#include "sim/scenario/scenario.hpp"

namespace steertwin::benchmarks {

/// A scenario of modes/ on one platform.
struct Mode {
  /// Such as "fca_wk2/ulc".
  std::string name;
  sim::Scenario scenario;
};

[[nodiscard]] std::vector<Mode> all_modes();

/// The whole kit of fca_wk2, with the ULC driving. The targets are set for this one.
[[nodiscard]] const sim::Scenario& ulc_slalom();

[[nodiscard]] std::vector<bus::TimedFrame> frames_of(const sim::Scenario& scenario);

}  // namespace steertwin::benchmarks
