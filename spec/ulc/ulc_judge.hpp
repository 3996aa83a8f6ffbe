#pragma once

#include <vector>

#include "bus/frame.hpp"
#include "bus/platform.hpp"
#include "spec/check.hpp"
#include "spec/conditions.hpp"
#include "spec/evidence/disturbance_set.hpp"
#include "spec/evidence/router.hpp"
#include "spec/ulc/lateral_monitor.hpp"
#include "spec/ulc/pedal_monitor.hpp"
#include "spec/ulc/speed_monitor.hpp"
#include "spec/ulc/state_monitor.hpp"
#include "spec/ulc/steer_path_monitor.hpp"

namespace steertwin::spec {

/// Judges the ULC requirements that frames can show, starting from an unknown state.
class UlcJudge {
 public:
  UlcJudge(bus::Platform platform, Tolerances tolerances);

  void power_up(bus::Module module, bus::Time time);
  void set_disturbance(bus::Module module, Disturbance disturbance, bool active, bus::Time time);
  void set_shifting(bool shifting, bus::Time time) { evidence_.truly_shifting.set(shifting, time); }
  /// The watchdog may trip and be cleared, unreported, by `time`.
  void allow_for_trip(bus::Time time);

  /// Takes the frames in order. A report that is no news to it may be left out.
  void observe(const bus::TimedFrame& timed) {
    if (const auto* route = router_.find(timed.frame)) {
      dispatch(*route, timed);
    }
  }

  /// One check for each requirement. What the run ended too soon to prove is left unjudged.
  void append_checks(std::vector<Check>& checks) const;

 private:
  enum class Role {
    none,
    command,
    config,
    report,
    control_command,
    control_report,
    gear_command,
    gear_report,
    misc_report
  };
  using Router = spec::Router<Role>;

  /// They start afresh whenever the judge loses sight of the ULC.
  struct Monitors {
    explicit Monitors(bus::Platform platform) : steer_path{platform}, lateral{platform} {}

    ulc::StateMonitor state;
    ulc::SteerPathMonitor steer_path;
    ulc::LateralMonitor lateral;
    ulc::SpeedMonitor speed;
    ulc::PedalMonitor pedals;
  };

  void dispatch(const Router::Route& route, const bus::TimedFrame& timed);
  void on_report(const bus::TimedFrame& timed);
  void on_control_command(bus::Module module, const bus::TimedFrame& timed);
  void on_control_report(bus::Module module, const bus::TimedFrame& timed);
  void on_gear_command(const bus::TimedFrame& timed);
  void on_gear_report(const bus::TimedFrame& timed);
  void forget(bus::Time time);

  bus::Platform platform_;
  Router router_;
  ulc::Layout layout_;

  bool started_ = false;
  DisturbanceSet disturbances_;
  /// The frames do not show what the ULC saw, or when.
  Spell blind_;
  bus::Time last_report_ = kLongAgo;
  ulc::Evidence evidence_;
  Monitors monitors_;
  ulc::Verdicts verdicts_;
};

}  // namespace steertwin::spec
