#include "spec/ulc/lateral_monitor.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include "spec/conditions.hpp"

namespace steertwin::spec::ulc {
namespace {

constexpr double kDegPerRad = 180 / std::numbers::pi;
constexpr double kLeastUndersteerRadPerMps2 = 0.003;
constexpr double kGreatestUndersteerRadPerMps2 = 0.005;
constexpr double kSlowestRateDegps = 8;
constexpr double kAngleStepDeg = 5;
/// For the firmware's single precision, and its approximation of the arc tangent.
constexpr double kArithmetic = 0.2;
/// Keeps a standstill from dividing by zero. Both caps have long saturated here.
constexpr double kCrawlMps = 0.001;
/// SPEED_MEAS saturates just above this.
constexpr double kMostShownMps = 81.85;

}  // namespace

LateralMonitor::LateralMonitor(bus::Platform platform)
    : wheelbase_m_{platform == bus::Platform::fca_wk2 ? 2.916 : 3.025},
      ratio_{platform == bus::Platform::fca_wk2 ? 16.7 : 16.8},
      range_deg_{steering_range_deg(platform)} {}

bool LateralMonitor::Caps::fit(const Report& report) const {
  const auto rounds_to = [](Range range, double reported, double step) {
    return reported <= range.greatest + kArithmetic && reported + step > range.least - kArithmetic;
  };
  return rounds_to(angle_deg, report.max_angle_deg, kAngleStepDeg) &&
         rounds_to(rate_degps, report.max_rate_degps, kUlcRateStepDegps);
}

void LateralMonitor::on_report(const Moment& moment, const Evidence& evidence, Verdicts& verdicts) {
  const Report& report = moment.report;
  if (report.curvature != evidence.curvature.on() && evidence.curvature.changed() <= moment.seen &&
      evidence.commands.fresh(moment.seen, moment.time)) {
    verdicts.lateral.fail(moment.time, [&] {
      return fmt::format("UlcReport at {} has CURV = {:d}, which is not the command's",
                         stamp(moment.time), report.curvature);
    });
  }

  const Limits* limits = evidence.limits(moment.seen, moment.time);
  const bool speed_saturated = std::abs(report.measured_mps) > kMostShownMps;
  if (limits == nullptr || speed_saturated ||
      evidence.car_hidden.seen_since(moment.seen - kSettling)) {
    return;
  }
  const Inputs inputs{.speed_mps = report.measured_mps,
                      .lateral_mps2 = limits->lateral_mps2,
                      .yaw_radps2 = limits->yaw_radps2};
  if (inputs != inputs_) {
    inputs_ = inputs;
    caps_ = caps_for(inputs);
  }
  if (caps_.fit(report)) {
    // Near a standstill both caps saturate, whatever the limits are.
    if (caps_.angle_deg.greatest < range_deg_ || caps_.rate_degps.greatest < kUlcFastestDegps) {
      verdicts.lateral.pass(moment.time);
      verdicts.config.pass(moment.time);
    }
    return;
  }
  (is_misconfigured(report, evidence) ? verdicts.config : verdicts.lateral).fail(moment.time, [&] {
    return fmt::format(
        "UlcReport at {} has MAX_ANG = {:.0f} and MAX_RATE = {:.0f} at {:.2f} m/s, but limits of "
        "{:.2f} m/s^2 and {:.2f} rad/s^2 give {:.1f} to {:.1f} deg and {:.1f} to {:.1f} deg/s",
        stamp(moment.time), report.max_angle_deg, report.max_rate_degps, inputs.speed_mps,
        inputs.lateral_mps2, inputs.yaw_radps2, caps_.angle_deg.least, caps_.angle_deg.greatest,
        caps_.rate_degps.least, caps_.rate_degps.greatest);
  });
}

LateralMonitor::Caps LateralMonitor::caps_for(const Inputs& inputs) const {
  const double fastest_mps = std::abs(inputs.speed_mps) + kSpeedStepMps;
  const double slowest_mps = std::max(std::abs(inputs.speed_mps) - kSpeedStepMps, kCrawlMps);
  const auto angle_deg = [&](double speed_mps, double understeer) {
    const double square = speed_mps * speed_mps;
    const double length_m = std::max(wheelbase_m_ + understeer * square, wheelbase_m_ / 4);
    const double slope = inputs.lateral_mps2 * length_m / square;
    return std::min(range_deg_, ratio_ * kDegPerRad * std::atan(slope));
  };
  const auto rate_degps = [&](double speed_mps) {
    return std::clamp(ratio_ * wheelbase_m_ * inputs.yaw_radps2 / speed_mps * kDegPerRad,
                      kSlowestRateDegps, kUlcFastestDegps);
  };
  // Rolling backward, the car oversteers by as much.
  const Range understeer = inputs.speed_mps < 0
                               ? Range{-kGreatestUndersteerRadPerMps2, -kLeastUndersteerRadPerMps2}
                               : Range{kLeastUndersteerRadPerMps2, kGreatestUndersteerRadPerMps2};
  return {.angle_deg = {angle_deg(fastest_mps, understeer.least),
                        angle_deg(slowest_mps, understeer.greatest)},
          .rate_degps = {rate_degps(fastest_mps), rate_degps(slowest_mps)}};
}

/// Whether the caps are right for the limits that are not in force, or a saturation is at stake.
bool LateralMonitor::is_misconfigured(const Report& report, const Evidence& evidence) const {
  const auto fits = [&](const Limits& limits) {
    Inputs inputs = *inputs_;
    inputs.lateral_mps2 = limits.lateral_mps2;
    inputs.yaw_radps2 = limits.yaw_radps2;
    return caps_for(inputs).fit(report);
  };
  return fits(Limits{}) || fits(evidence.last_config) ||
         inputs_->lateral_mps2 <= kLeastLateralMps2 || inputs_->yaw_radps2 <= kLeastYawRadps2;
}

}  // namespace steertwin::spec::ulc
