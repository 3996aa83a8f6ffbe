#include "sim/invariants/steering/torque_mode.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace steertwin::sim {
namespace {

constexpr double kMaxCommandNm = 5;
constexpr double kToleranceNm = 0.05;
constexpr double kMaxStepNm = 0.5;
/// Long enough to cross the whole range at the pace of a hand.
constexpr Time kSettlingTime = std::chrono::milliseconds{700};

}  // namespace

void TorqueModeInvariant::observe(const SteeringMoment& moment) {
  const SteeringTruth& truth = moment.truth;
  if (moment.commands.torque_mode || !idle(truth.now)) {
    judge(moment);
  }
  was_spoofing_ = truth.spoofing;
  last_spoofed_nm_ = truth.spoofed_nm;
}

void TorqueModeInvariant::judge(const SteeringMoment& moment) {
  const SteeringTruth& truth = moment.truth;
  const bool torque_mode = moment.commands.torque_mode && !moment.delegated;
  const double wanted_nm = std::clamp(moment.commands.setpoint, -kMaxCommandNm, kMaxCommandNm);
  steady_command_.update(truth.now, truth.spoofing && torque_mode && wanted_nm == last_wanted_nm_);

  if (truth.spoofing && was_spoofing_) {
    last_mode_change_ = torque_mode == was_torque_mode_ ? last_mode_change_ : truth.now;
    if (truth.now - last_mode_change_ <= kAtOnce) {
      judge_bump(truth);
    }
  }
  if (steady_command_.held_for(truth.now, kSettlingTime)) {
    judge_torque(truth, wanted_nm);
  }
  was_torque_mode_ = torque_mode;
  last_wanted_nm_ = wanted_nm;
}

void TorqueModeInvariant::judge_bump(const SteeringTruth& truth) {
  const double margin_nm = kMaxStepNm - std::abs(truth.spoofed_nm - last_spoofed_nm_);
  verdict_.require_margin(truth.now, margin_nm, [&] {
    return fmt::format("the spoofed torque jumped from {:.2f} to {:.2f} Nm at a change of mode",
                       last_spoofed_nm_, truth.spoofed_nm);
  });
}

void TorqueModeInvariant::judge_torque(const SteeringTruth& truth, double wanted_nm) {
  const double margin_nm = kToleranceNm - std::abs(truth.spoofed_nm - wanted_nm);
  verdict_.require_margin(truth.now, margin_nm, [&] {
    return fmt::format("the EPAS is shown {:.2f} Nm, where {:.2f} Nm is commanded",
                       truth.spoofed_nm, wanted_nm);
  });
}

}  // namespace steertwin::sim
