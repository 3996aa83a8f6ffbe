#include "sim/invariants/steering/driver_override.hpp"

#include <fmt/format.h>

#include <cmath>

namespace steertwin::sim {

void OverrideInvariant::observe(const SteeringMoment& moment) {
  const SteeringTruth& truth = moment.truth;
  const bool maybe_over = may_be_over(truth) || truth.sensor_misleading;
  if (maybe_over || maybe_over_.holds() || moment.commands.ignore || owed_since_) {
    follow_torque(moment, maybe_over);
  }
  last_torque_nm_ = truth.column_torque_nm;
  if (moment.report) {
    judge_report(truth.now, *moment.report);
  }
}

void OverrideInvariant::follow_torque(const SteeringMoment& moment, bool maybe_over) {
  const SteeringTruth& truth = moment.truth;
  const CommandHistory& commands = moment.commands;
  const Time now = truth.now;
  const double torque_nm = std::abs(truth.column_torque_nm);
  // A filter may rightly average a reversal away.
  const bool same_way = truth.column_torque_nm * last_torque_nm_ > 0;
  surely_over_.update(
      now, torque_nm >= threshold_nm_ + tolerance_nm_ && same_way && !truth.sensor_faulted);
  maybe_over_.update(now, maybe_over);
  maybe_ignoring_.update(now, commands.ignore && now - commands.last < kSurelyStale);

  const bool held = surely_over_.held_for(now, kTorqueFilterDelay);
  if (!held && now - commands.last_clear <= kAtOnce) {
    owed_since_.reset();
  }
  if (held && !owed_since_ && !maybe_ignoring_.held_within(now, kAtOnce)) {
    owed_since_ = now;
  }
  if (owed_since_ && truth.spoofing) {
    verdict_.fail(now, [&] {
      return fmt::format(
          "still steering, though the column torque had been over {} Nm for 10 ms "
          "at {:.3f} s",
          threshold_nm_, bus::to_seconds(*owed_since_));
    });
  }
}

void OverrideInvariant::judge_report(Time now, const ReportFlags& report) {
  const bool rose = report.overridden && !reported_;
  if (rose && !maybe_over_.held_within(now, now - last_report_ + kTorqueFilterDelay)) {
    verdict_.fail(now, [&] {
      return fmt::format("OVERRIDE rose, though the column torque stayed under {:.2f} Nm",
                         threshold_nm_ - tolerance_nm_);
    });
  } else if (owed_since_ && !report.overridden) {
    verdict_.fail(now, [&] {
      return fmt::format(
          "OVERRIDE = 0, though the column torque had been over {} Nm for 10 ms at "
          "{:.3f} s, and nothing has cleared it",
          threshold_nm_, bus::to_seconds(*owed_since_));
    });
  } else if (rose || owed_since_) {
    verdict_.pass(now);
  }
  reported_ = report.overridden;
  last_report_ = now;
}

void OverrideInvariant::power_up(Time now) {
  surely_over_.update(now, false);
  owed_since_.reset();
  reported_ = false;
}

}  // namespace steertwin::sim
