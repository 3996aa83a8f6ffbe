#pragma once

#include <algorithm>
#include <string>

#include "bus/signal.hpp"
#include "spec/evidence/timing.hpp"
#include "spec/verdict.hpp"

namespace steertwin::spec {

/// Judges the period of one report from one module.
/// It narrows down when the module builds its reports from each to the next, so that an error too
/// small to show in one interval shows once it has added up to the bus latency.
class PeriodMonitor {
 public:
  /// A report that every module sends follows the steering module's phase, and gets more slack.
  PeriodMonitor(const bus::Message& report, std::string name, Tolerances tolerances);

  /// The next report is due within a period of `time`. If that is `kNever`, none is due.
  void expect_from(bus::Time time);
  /// The next report may come early.
  void allow_early();
  /// Another module has come or gone, so a report that follows its phase may jump.
  void allow_jump(bus::Time time);

  /// Takes a report if it is on time with no news for the verdict, which is then to count a pass.
  [[nodiscard]] bool take_routine(bus::Time time) {
    if (margin_at(time) < routine_margin_) {
      return false;
    }
    narrow(time);
    return true;
  }
  void judge_arrival(bus::Time time, Verdict& verdict);

  /// Fails if a report is overdue at `time`, though the bus was free for it at `bus_idle_at`.
  void judge_silence(bus::Time time, bus::Time bus_idle_at, Verdict& verdict) const;

 private:
  [[nodiscard]] bus::Time margin_at(bus::Time time) const {
    return std::min(due_.latest - time, time - due_.earliest);
  }
  void narrow(bus::Time time) {
    due_ = {.earliest = std::max(time - jitter_, due_.earliest) + period_.earliest,
            .latest = std::min(time + jitter_, due_.latest) + period_.latest};
    last_ = time;
  }

  /// When the next report's frame has to end.
  Window due_{};
  Window period_;
  /// From the building of a report to the end of its frame, at most, and how much that varies.
  bus::Time latency_;
  bus::Time jitter_;
  /// The tightest margin yet, or `kNever` while the next report needs a closer look.
  bus::Time routine_margin_ = bus::kNever;
  /// The last report, or else the moment from which one became due.
  bus::Time last_{};

  bool expecting_ = false;
  bus::Time tightest_margin_ = bus::kNever;
  bus::Time jumps_until_ = kLongAgo;
  bool follows_phase_;
  bus::Time nominal_period_;
  std::string name_;
};

}  // namespace steertwin::spec
