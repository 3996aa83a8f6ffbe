#pragma once

#include "sim/invariants/truth.hpp"
#include "spec/verdict.hpp"

namespace steertwin::sim {

/// STEER-ENGAGE-GATE both ways: it engages only on a calm wheel, and then without delay.
class GateInvariant {
 public:
  /// `rate_delay` is the time that the module needs to learn of a rate.
  GateInvariant(double torque_tolerance_nm, Time rate_delay)
      : torque_tolerance_nm_{torque_tolerance_nm}, rate_delay_{rate_delay} {}

  /// Call in every tick, before any `observe`.
  void track(const SteeringTruth& truth, const CommandHistory& commands);
  void observe(const SteeringMoment& moment);
  void power_up(Time now) { powered_up_ = now; }
  [[nodiscard]] spec::Check check() const { return verdict_.check(); }

 private:
  void judge_engagement(const SteeringTruth& truth);
  void judge_wait(const SteeringMoment& moment);

  spec::Verdict verdict_{spec::Requirement::steer_engage_gate,
                         "It engages as soon as the wheel is calm, and not before (true state)"};
  double torque_tolerance_nm_;
  Time rate_delay_;
  Time last_maybe_light_ = kLongAgo;
  Time last_maybe_slow_ = kLongAgo;
  Time last_maybe_unready_{};
  Time powered_up_{};
  Time last_fault_ = kLongAgo;
  bool was_spoofing_ = false;
};

}  // namespace steertwin::sim
