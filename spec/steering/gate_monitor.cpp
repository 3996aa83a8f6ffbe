#include "spec/steering/gate_monitor.hpp"

#include <fmt/core.h>

#include <cmath>
#include <cstddef>
#include <utility>

#include "spec/conditions.hpp"

namespace steertwin::spec {
namespace {

/// A refusal at more than this points to a gate that is too narrow.
constexpr double kNotableNm = 0.5;

// The gate's 50 deg/s is 1 deg from one report to the next. Their samples can be 10 to 30 ms
// apart, so only changes well to either side of that, and kept up, are proof.
constexpr double kReportsPerSecond = 50;
constexpr double kGateStepDeg = 1;
constexpr double kSlowStepDeg = 0.6;
constexpr double kFastStepDeg = 2;
constexpr std::size_t kIntervals = 4;

bool surely_open(const WheelTrend& wheel) {
  const auto torque_nm = wheel.torque_nm();
  return torque_nm && *torque_nm - kTorqueStepNm >= -kGateNm &&
         *torque_nm + kTorqueStepNm < kGateNm && wheel.moved_at_most(kSlowStepDeg, kIntervals);
}

bool looks_shut(const WheelTrend& wheel) {
  return std::abs(wheel.torque_nm().value_or(0)) >= kGateNm ||
         wheel.steady_step_deg(1) >= kGateStepDeg;
}

}  // namespace

Obligation GateMonitor::observe(const Evidence& evidence, const WheelTrend& wheel,
                                Obligation obligation, ControlVerdicts& verdicts) {
  judge_engagement(evidence, wheel);

  const bool enabled = evidence.status.enabled;
  if (obligation == Obligation::engage && !enabled) {
    return judge_refusal(evidence, wheel, verdicts);
  }
  gate_has_looked_shut_ = false;
  refused_at_open_gate_ = false;

  // Once engaged, the conditions no longer apply.
  if (obligation == Obligation::stay_engaged &&
      (enabled ? looks_shut(wheel) : !surely_open(wheel))) {
    require_engaged(evidence, verdict_, verdicts);
    return enabled ? obligation : Obligation::none;
  }
  return obligation;
}

void GateMonitor::judge_engagement(const Evidence& evidence, const WheelTrend& wheel) {
  // ANGLE lags, so the rate at an engagement is known only one report later.
  const bus::Time engaged_at = std::exchange(just_engaged_at_, bus::kNever);
  if (engaged_at != bus::kNever) {
    const double step_deg = wheel.steady_step_deg(kIntervals);
    if (step_deg >= kFastStepDeg) {
      verdict_.fail({engaged_at, Basis::sequence}, [&] {
        return fmt::format("EN rose at {} with the wheel turning steadily at {:.0f} deg/s or more",
                           stamp(engaged_at), step_deg * kReportsPerSecond);
      });
    }
  }

  if (!evidence.status.enabled || !evidence.previous || evidence.previous->enabled) {
    return;
  }
  const bus::Time time = evidence.timing.time;
  just_engaged_at_ = time;
  const auto bounds = wheel.torque_bounds();
  if (bounds && (bounds->lowest_nm >= kGateNm || bounds->highest_nm < -kGateNm)) {
    verdict_.fail({time, Basis::sequence}, [&] {
      return fmt::format("EN rose at {} with a steady {} Nm, beyond the {} Nm that allow it",
                         stamp(time), evidence.effort.reading, kGateNm);
    });
  }
}

Obligation GateMonitor::judge_refusal(const Evidence& evidence, const WheelTrend& wheel,
                                      ControlVerdicts& verdicts) {
  if (looks_shut(wheel)) {
    gate_has_looked_shut_ = true;
    verdict_.pass(evidence.timing.time);
  }
  // The wheel may have begun to move since its last sample, so one refusal is no proof.
  const bool open = surely_open(wheel);
  const bool refused_before = std::exchange(refused_at_open_gate_, open);
  if (!open || !refused_before) {
    return Obligation::none;
  }
  if (gate_has_looked_shut_ || std::abs(evidence.effort.reading) > kNotableNm) {
    require_engaged(evidence, verdict_, verdicts);
    return Obligation::none;
  }
  return Obligation::engage;
}

}  // namespace steertwin::spec
