#pragma once

#include <cmath>

#include "sim/invariants/truth.hpp"
#include "spec/verdict.hpp"

namespace steertwin::sim {

/// STEER-OVERRIDE both ways: true torque at the threshold overrides, and nothing else does.
class OverrideInvariant {
 public:
  /// `tolerance_nm` is the most by which noise and quantisation can mislead the module.
  OverrideInvariant(double threshold_nm, double tolerance_nm)
      : threshold_nm_{threshold_nm}, tolerance_nm_{tolerance_nm} {}

  void observe(const SteeringMoment& moment);
  /// In place of `observe`, in a tick with no news but the torque. Returns whether that will do.
  bool skim(const SteeringTruth& truth) {
    if (may_be_over(truth)) {
      return false;
    }
    last_torque_nm_ = truth.column_torque_nm;
    return true;
  }
  [[nodiscard]] bool idle() const { return !maybe_over_.holds() && !owed_since_; }
  void power_up(Time now);
  [[nodiscard]] spec::Check check() const { return verdict_.check(); }

  /// Whether the module could take the present torque for an override.
  [[nodiscard]] bool may_be_overriding(Time now) const {
    return maybe_over_.held_within(now, kTorqueFilterDelay + kAtOnce);
  }

 private:
  [[nodiscard]] bool may_be_over(const SteeringTruth& truth) const {
    return std::abs(truth.column_torque_nm) >= threshold_nm_ - tolerance_nm_;
  }
  [[gnu::noinline]] void follow_torque(const SteeringMoment& moment, bool maybe_over);
  void judge_report(Time now, const ReportFlags& report);

  spec::Verdict verdict_{spec::Requirement::steer_override,
                         "Torque at the threshold, and nothing less, overrides (true state)"};
  double threshold_nm_;
  double tolerance_nm_;
  double last_torque_nm_ = 0;
  Watch surely_over_;
  Watch maybe_over_;
  Watch maybe_ignoring_;
  /// Since when the latch must be set.
  std::optional<Time> owed_since_;
  Time last_report_{};
  bool reported_ = false;
};

}  // namespace steertwin::sim
