#pragma once

#include <optional>
#include <vector>

#include "bus/frame.hpp"
#include "bus/platform.hpp"
#include "spec/check.hpp"
#include "spec/conditions.hpp"
#include "spec/evidence/disturbance_set.hpp"
#include "spec/evidence/router.hpp"
#include "spec/watchdog/braking_monitor.hpp"
#include "spec/watchdog/cause_monitor.hpp"
#include "spec/watchdog/latch_monitor.hpp"
#include "spec/watchdog/trip_monitor.hpp"

namespace steertwin::spec {

/// Judges the WDC requirements from the frames, starting from an unknown state.
/// Unless told, it assumes that no press of OK too short for MiscReport comes within 150 ms of a
/// cause.
class WatchdogJudge {
 public:
  WatchdogJudge(bus::Platform platform, Settings settings, Tolerances tolerances);

  void power_up(bus::Module module, bus::Time time);
  void set_disturbance(bus::Module module, Disturbance disturbance, bool active, bus::Time time);
  void set_ok_button(bool pressed, bus::Time time);
  /// While a press is on its way to the modules, it can clear a trip before any report has shown
  /// it. This gives the end of that time, if the kit may be armed.
  [[nodiscard]] std::optional<bus::Time> trip_may_hide_until(bus::Time now) const;

  /// Takes the frames in order. A report that is no news to it may be left out.
  void observe(const bus::TimedFrame& timed) {
    if (const auto* route = router_.find(timed.frame)) {
      dispatch(*route, timed);
    }
  }

  /// One check for each requirement. What the run ended too soon to prove is left unjudged.
  void append_checks(std::vector<Check>& checks) const;

 private:
  enum class Role { none, command, report, ulc_command, gear_report, misc_report };
  using Router = spec::Router<Role>;

  void dispatch(const Router::Route& route, const bus::TimedFrame& timed);
  void on_command(bus::Module module, const bus::TimedFrame& timed);
  void on_report(bus::Module module, const bus::TimedFrame& timed);
  void on_gear_report(const bus::TimedFrame& timed);
  void on_misc_report(const bus::TimedFrame& timed);
  void forget_gear(bus::Time time);

  Router router_;
  watchdog::PerControl<watchdog::ControlLayout> layouts_;
  watchdog::CarLayout car_;
  Flags ulc_steer_;
  Flags ulc_clear_;

  bool started_ = false;
  DisturbanceSet disturbances_;
  /// The last MiscReport, if it surely showed the OK button released.
  std::optional<bus::Time> ok_released_;
  /// When the button really went down, while it is held.
  std::optional<bus::Time> ok_held_since_;
  bus::Time ok_arrives_by_ = kLongAgo;
  watchdog::Evidence evidence_;

  watchdog::CauseMonitor causes_;
  watchdog::TripMonitor trips_;
  watchdog::LatchMonitor latch_;
  watchdog::BrakingMonitor braking_;
  watchdog::Verdicts verdicts_;
};

}  // namespace steertwin::spec
