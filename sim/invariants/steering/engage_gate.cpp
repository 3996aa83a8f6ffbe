#include "sim/invariants/steering/engage_gate.hpp"

#include <fmt/format.h>

#include <cmath>

namespace steertwin::sim {
namespace {

constexpr double kGateTorqueNm = 1.5;
constexpr double kGateRateDegps = 50;
constexpr double kRateToleranceDegps = 1;

}  // namespace

void GateInvariant::track(const SteeringTruth& truth, const CommandHistory& commands) {
  const double torque_nm = std::abs(truth.column_torque_nm);
  const double rate_degps = std::abs(truth.rate_degps);
  if (torque_nm < kGateTorqueNm + torque_tolerance_nm_ || truth.sensor_faulted) {
    last_maybe_light_ = truth.now;
  }
  if (rate_degps < kGateRateDegps + kRateToleranceDegps || truth.kit_faulted) {
    last_maybe_slow_ = truth.now;
  }
  if (!commands.enable || commands.torque_mode ||
      torque_nm >= kGateTorqueNm - torque_tolerance_nm_ ||
      rate_degps >= kGateRateDegps - kRateToleranceDegps) {
    last_maybe_unready_ = truth.now;
  }
}

void GateInvariant::observe(const SteeringMoment& moment) {
  const SteeringTruth& truth = moment.truth;
  // Only the alert shows a trip that was cleared before the next report.
  if (truth.sensor_faulted || truth.kit_faulted || truth.alert ||
      (moment.report && moment.report->any_fault)) {
    last_fault_ = truth.now;
  }

  if (truth.spoofing && !was_spoofing_) {
    judge_engagement(truth);
  }
  judge_wait(moment);
  was_spoofing_ = truth.spoofing;
}

void GateInvariant::judge_engagement(const SteeringTruth& truth) {
  if (truth.now - last_maybe_light_ <= kTorqueFilterDelay &&
      truth.now - last_maybe_slow_ <= rate_delay_) {
    verdict_.pass(truth.now);
    return;
  }
  verdict_.fail(truth.now, [&] {
    return fmt::format("engaged at {:.2f} Nm and {:.0f} deg/s; the gate is {} Nm and {} deg/s",
                       truth.column_torque_nm, truth.rate_degps, kGateTorqueNm, kGateRateDegps);
  });
}

void GateInvariant::judge_wait(const SteeringMoment& moment) {
  const Time now = moment.truth.now;
  const std::optional<ReportFlags>& report = moment.report;
  if (!report || report->enabled || report->overridden || report->timed_out) {
    return;
  }
  // After a fault it rightly waits for a rising EN, and the fault may outlast its cause.
  const bool rearmed = moment.commands.last_rising_enable - last_fault_ > kNextReport;
  if (rearmed && now - powered_up_ > rate_delay_ && now - last_maybe_unready_ > rate_delay_) {
    verdict_.fail(now, [&] {
      return fmt::format("not engaged, though EN has been held on a calm wheel for {:.0f} ms",
                         bus::to_milliseconds(rate_delay_));
    });
  }
}

}  // namespace steertwin::sim
