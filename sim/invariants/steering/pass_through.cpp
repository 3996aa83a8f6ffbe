#include "sim/invariants/steering/pass_through.hpp"

#include <fmt/format.h>

namespace steertwin::sim {

void PassThroughInvariant::observe(const SteeringMoment& moment) {
  const SteeringTruth& truth = moment.truth;
  hung_.update(truth.now, truth.hung);
  unwanted_.update(truth.now, !truth.hung && !moment.commands.enable && !moment.delegated);
  judge_supply(truth);

  const char* const reason = reason_to_pass_through(moment);
  if (reason == nullptr) {
    return;
  }
  if (truth.spoofing) {
    verdict_.fail(truth.now, [&] {
      return fmt::format(
          "the EPAS is shown {:.2f} Nm in place of the sensor's {:.2f} Nm, though {}",
          truth.spoofed_nm, truth.column_torque_nm, reason);
    });
  } else {
    verdict_.pass(truth.now);
  }
}

void PassThroughInvariant::judge_supply(const SteeringTruth& truth) {
  supply_bad_.update(truth.now, truth.supply_bad);
  if (!supply_bad_.held_for(truth.now, kAtOnce)) {
    return;
  }
  // A hung module's watchdog may still be running out.
  if (truth.spoofing && !truth.hung) {
    power_.fail(truth.now, [] {
      return std::string{"the relay is closed, though the supply is out of range"};
    });
  } else {
    power_.pass(truth.now);
  }
}

const char* PassThroughInvariant::reason_to_pass_through(const SteeringMoment& moment) const {
  constexpr Time kWatchdogAllowance = std::chrono::milliseconds{20};
  if (hung_.held_for(moment.truth.now, kWatchdogAllowance)) {
    return "the module has hung for 20 ms";
  }
  if (unwanted_.held_for(moment.truth.now, kAtOnce)) {
    return "no command asks for it";
  }
  return moment.report && !moment.report->enabled ? "the report says EN = 0" : nullptr;
}

}  // namespace steertwin::sim
