#pragma once

#include "sim/invariants/truth.hpp"
#include "spec/verdict.hpp"

namespace steertwin::sim {

/// STEER-TORQUE-MODE: the EPAS is shown the commanded torque, and no jump at a change of mode.
class TorqueModeInvariant {
 public:
  void observe(const SteeringMoment& moment);
  /// In place of `observe`, while it is idle and no command comes.
  void skim(const SteeringTruth& truth) { last_spoofed_nm_ = truth.spoofed_nm; }
  [[nodiscard]] bool idle(Time now) const {
    return !was_torque_mode_ && now - last_mode_change_ > kAtOnce;
  }
  void power_up(Time now) {
    steady_command_.update(now, false);
    was_spoofing_ = false;
  }
  [[nodiscard]] spec::Check check() const { return verdict_.check(); }

 private:
  [[gnu::noinline]] void judge(const SteeringMoment& moment);
  void judge_bump(const SteeringTruth& truth);
  void judge_torque(const SteeringTruth& truth, double wanted_nm);

  spec::Verdict verdict_{spec::Requirement::steer_torque_mode,
                         "The EPAS is shown the commanded torque, without a bump (true state)",
                         "Nm"};
  Watch steady_command_;
  Time last_mode_change_ = kLongAgo;
  bool was_spoofing_ = false;
  bool was_torque_mode_ = false;
  double last_wanted_nm_ = 0;
  double last_spoofed_nm_ = 0;
};

}  // namespace steertwin::sim
