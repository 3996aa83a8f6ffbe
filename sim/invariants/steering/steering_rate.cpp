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
  update_exemption(moment);
  const double earlier_deg = std::exchange(angles_deg_[oldest_], truth.angle_deg);
  oldest_ = oldest_ + 1 == kWindowTicks ? 0 : oldest_ + 1;
  if (truth.now - exempt_until_ <= kWindow + kAtOnce) {
    return;
  }

  const double rate_degps = std::abs(truth.angle_deg - earlier_deg) * 10;
  const double allowed_degps = 1.1 * moment.commands.max_rate_degps + 10;
  const double margin_degps = allowed_degps - rate_degps;
  verdict_.require_margin(truth.now, margin_degps, [&] {
    return fmt::format("{:.1f} deg/s over 100 ms, where an SVEL of {} allows {:.1f}", rate_degps,
                       moment.commands.max_rate_degps, allowed_degps);
  });
}

void RateInvariant::update_exemption(const SteeringMoment& moment) {
  const SteeringTruth& truth = moment.truth;
  const CommandHistory& commands = moment.commands;
  const bool servoing = truth.spoofing && !truth.hung && !commands.torque_mode && !moment.delegated;
  const bool moving = std::abs(truth.rate_degps) > kStillDegps;
  // Letting go counts as lowering it: under load, the wheel is off before it is seen to move.
  const double max_rate_degps = servoing ? commands.max_rate_degps : 0;
  const bool limit_lowered = max_rate_degps < std::exchange(last_max_rate_degps_, max_rate_degps);

  if (truth.wheel_pushed || truth.sensor_faulted || truth.kit_faulted || limit_lowered ||
      (moving && !servoing)) {
    exempt_until_ = truth.now + kSlowingTime;
  } else if (!servoing) {
    exempt_until_ = std::max(exempt_until_, truth.now);
  }
}

}  // namespace steertwin::sim
