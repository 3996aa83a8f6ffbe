#pragma once

#include <array>
#include <optional>
#include <vector>

#include "spec/evidence/bus_activity.hpp"
#include "spec/oscc/flag_monitor.hpp"
#include "spec/oscc/state_monitor.hpp"
#include "spec/oscc/timeout_monitor.hpp"
#include "spec/reports/period_monitor.hpp"

namespace steertwin::spec {

/// What `Judge` is for OSCC's steering module. The contracts are stated there.
///
/// Any node may send a fault report with ORIGIN = 1. So one that is missing is a violation, but one
/// that comes without a cause is only worth a note.
class OsccJudge {
 public:
  OsccJudge(bus::Platform platform, Tolerances tolerances);

  void power_up(bus::Module module, bus::Time time);
  void set_disturbance(Disturbance disturbance, bool active, bus::Time time, bus::Module module);
  void observe(const bus::TimedFrame& timed);
  void observe_error(bus::Time time) { activity_.observe_error(time); }
  [[nodiscard]] std::vector<Check> finish(bus::Time end) const;

 private:
  /// The monitors of a stretch of time in which the wire is a true record of the module's life.
  struct Stretch {
    bus::Time since{};
    oscc::StateMonitor state;
    oscc::TimeoutMonitor timeout;
    std::array<oscc::FlagMonitor, 2> flags;

    void advance(bus::Time time, oscc::Verdicts& verdicts);
  };

  void begin_stretch(bus::Time since, bool powered_up);
  void expect_reports(bus::Time time);
  void observe_input(oscc::Kind kind, const bus::TimedFrame& timed);
  void observe_report(const bus::TimedFrame& timed);
  /// Returns whether the report can be read.
  bool judge_format(const bus::TimedFrame& timed);
  void append_notes(std::vector<Check>& checks, const oscc::Verdicts& verdicts) const;

  bus::Platform platform_;
  Tolerances tolerances_;
  oscc::Protocol protocol_;
  Disturbances disturbances_;
  BusActivity activity_;
  PeriodMonitor period_;
  /// The module has powered up or sent a report, so it owes more.
  bool present_ = false;
  std::optional<Stretch> stretch_;
  oscc::Verdicts verdicts_;

  oscc::Protocol other_protocol_;
  /// Its frames, by kind.
  std::array<oscc::Sightings, static_cast<std::size_t>(oscc::Kind::other)> other_frames_{};
};

}  // namespace steertwin::spec
