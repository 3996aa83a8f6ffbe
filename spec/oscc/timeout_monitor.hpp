#pragma once

#include "spec/oscc/state_monitor.hpp"

namespace steertwin::spec::oscc {

/// OSCC-TIMEOUT. A timeout shows as a fault report from steering with no DTC.
/// Each call comes before the state monitor has seen the same frame.
class TimeoutMonitor {
 public:
  /// It knows nothing of the frames before `since`.
  TimeoutMonitor(bus::Platform platform, bus::Time since, Tolerances tolerances);

  void observe_enable(bus::Time time, const StateMonitor& state);
  void observe_command(bus::Time time, const StateMonitor& state);
  void observe_malformed_command(bus::Time time) { last_malformed_ = time; }
  void observe_fault(bus::Time time, FaultReport fault, const StateMonitor& state,
                     Verdicts& verdicts);
  void observe_report(bus::Time time, Report report, Verdicts& verdicts) const;

  /// Call before each frame, and at the end.
  void advance(bus::Time time, const StateMonitor& state, Verdicts& verdicts) {
    if (times_out_ && time > report_due() && state.surely_enabled()) {
      judge_overdue(time, verdicts);
    }
  }

 private:
  /// The module has timed out by then.
  [[nodiscard]] bus::Time expiry() const { return fed_.latest + timeout_.latest + kTick; }
  [[nodiscard]] bus::Time report_due() const { return expiry() + patience(tolerances_); }
  void surely_feed(bus::Time time);
  void judge_overdue(bus::Time time, Verdicts& verdicts);

  bool times_out_;
  Tolerances tolerances_;
  Window timeout_;
  /// When the timeout last started afresh. An enable does that only if it finds the module
  /// disabled, which the frames may leave open.
  Window fed_;
  bus::Time last_overdue_ = kLongAgo;
  /// The end of the last silence that may have been long enough.
  bus::Time last_long_silence_ = kLongAgo;
  bus::Time last_malformed_ = kLongAgo;
};

}  // namespace steertwin::spec::oscc
