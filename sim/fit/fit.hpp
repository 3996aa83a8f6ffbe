#pragma once

#include "sim/fit/estimate.hpp"
#include "sim/scenario/overrides.hpp"

namespace steertwin::sim::fit {

struct Options {
  /// Of the drive's length, at its end.
  double held_back_share = 0.25;
  /// Parameters that are not to be fitted.
  Names kept_names{};
  std::size_t jobs = 1;
};

struct Fit {
  std::vector<Estimate> estimates;
  /// All that differs from the platform: what the user gave, what was fitted, and the servo's
  /// calibration to match. Each name once.
  std::vector<ParameterValue> parameters;
  /// No sample from then on had a say. Infinite if none was held back.
  double held_back_from_s = 0;
  /// The whole drive, without the fitted parameters and with them.
  predict::Replay before;
  predict::Replay after;
};

/// `twin` has the `overrides` already, and is where the fit starts. The drive must outlive the
/// result. Throws `InputError` if it has no signal to fit to.
[[nodiscard]] Fit fit(const predict::Drive& drive, const Scenario& twin, const Overrides& overrides,
                      const Options& options);

}  // namespace steertwin::sim::fit
