#pragma once

#include "sim/invariants/truth.hpp"
#include "spec/verdict.hpp"

namespace steertwin::sim {

/// STEER-DISABLED: the relay is closed only while the module is asked to steer, runs, and says so.
class PassThroughInvariant {
 public:
  void observe(const SteeringMoment& moment);
  /// Whether more ticks like the last, on a running module, could only repeat its verdict.
  [[nodiscard]] bool idle(const SteeringTruth& truth) const {
    return !unwanted_.holds() || (!truth.spoofing && unwanted_.held_for(truth.now, kAtOnce));
  }
  /// In place of `observe`, in such a tick.
  void skim(Time now) {
    if (unwanted_.holds()) {
      verdict_.pass(now);
    }
  }
  [[nodiscard]] spec::Check check() const { return verdict_.check(); }

  /// STEER-POWER: nor is it closed on a bad supply.
  [[nodiscard]] spec::Check power_check() const { return power_.check(); }

 private:
  void judge_supply(const SteeringTruth& truth);
  [[nodiscard]] const char* reason_to_pass_through(const SteeringMoment& moment) const;

  spec::Verdict verdict_{spec::Requirement::steer_disabled,
                         "The sensor's signals pass through while disabled or hung (true state)"};
  spec::Verdict power_{spec::Requirement::steer_power,
                       "The sensor's signals pass through on a bad supply (true state)"};
  Watch supply_bad_;
  Watch hung_;
  Watch unwanted_;
};

}  // namespace steertwin::sim
