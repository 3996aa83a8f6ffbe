#include "sim/invariants/steering/steering_rate.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

namespace steertwin::sim {
namespace {

constexpr Time kWindow = std::chrono::milliseconds{100};
/// A wheel cannot slow down at once.
constexpr Time kSlowingTime = std::chrono::milliseconds{500};
constexpr double kStillDegps = 5;

}  // namespace

void RateInvariant::observe(const SteeringMoment& moment) {
  const SteeringTruth& truth = moment.truth;
  const CommandHistory& commands = moment.commands;
  faulted_ = truth.sensor_faulted || truth.kit_faulted;
  servoing_ = truth.spoofing && !truth.hung && !commands.torque_mode && !moment.delegated;
  // Letting go counts as lowering it: under load, the wheel is off before it is seen to move.
  const double max_rate_degps = servoing_ ? commands.max_rate_degps : 0;
  if (max_rate_degps < std::exchange(max_rate_degps_, max_rate_degps)) {
    exempt_until_ = truth.now + kSlowingTime;
  }
}

void RateInvariant::track(const SteeringTruth& truth) {
  // The motor moves the pinion first, and the wheel follows on its torsion bar.
  const bool moved_otherwise =
      !servoing_ &&
      std::max(std::abs(truth.rate_degps), std::abs(truth.pinion_rate_degps)) > kStillDegps;
  if (truth.wheel_pushed || faulted_ || moved_otherwise) {
    exempt_until_ = truth.now + kSlowingTime;
    return;
  }
  const double earlier_deg = std::exchange(angles_deg_[oldest_], truth.angle_deg);
  oldest_ = oldest_ + 1 == kWindowTicks ? 0 : oldest_ + 1;
  if (!servoing_) {
    exempt_until_ = std::max(exempt_until_, truth.now);
  } else if (truth.now - exempt_until_ > kWindow + kAtOnce) {
    const double rate_degps = std::abs(truth.angle_deg - earlier_deg) * 10;
    const double allowed_degps = 1.1 * max_rate_degps_ + 10;
    verdict_.require_margin(truth.now, allowed_degps - rate_degps, [=, this] {
      return fmt::format("{:.1f} deg/s over 100 ms, where an SVEL of {} allows {:.1f}", rate_degps,
                         max_rate_degps_, allowed_degps);
    });
  }
}

}  // namespace steertwin::sim
