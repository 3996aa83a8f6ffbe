#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include "spec/reports/period_monitor.hpp"
#include "spec/reports/report_format.hpp"

namespace steertwin::spec {

/// Judges the period and the format of every report of every module.
class ReportJudge {
 public:
  ReportJudge(bus::Platform platform, Tolerances tolerances);

  /// What `observe` knows a message by; empty for a command. For set-up.
  [[nodiscard]] std::optional<std::size_t> index_of(const bus::Message& message) const;

  /// Call these two once `disturbances` has been told.
  void power_up(bus::Module module, bus::Time time, const KitDisturbances& disturbances);
  /// For a disturbance that upsets the module's frames.
  void notice(bus::Module module, bus::Time time, bus::Time bus_idle_at,
              const KitDisturbances& disturbances);

  /// Takes a data frame if it is plainly right and on time, as nearly all are.
  [[nodiscard]] bool take_routine(std::size_t index, const bus::TimedFrame& timed) {
    Stream& stream = streams_[index];
    if (!stream.by_clock_alone || !stream.format.is_routine(timed.frame) ||
        !stream.period.take_routine(timed.time)) {
      return false;
    }
    ++stream.routine_frames;
    return true;
  }
  /// Takes any data frame.
  void observe(std::size_t index, const bus::TimedFrame& timed,
               const KitDisturbances& disturbances);

  void append_checks(std::vector<Check>& checks, bus::Time end, bus::Time bus_idle_at) const;

 private:
  /// One message from one module.
  struct Stream {
    bus::Module module;
    /// It is sent on no event, and by this module only.
    bool by_clock_alone;
    /// It has been seen, or its module is known to have powered up.
    bool expected = false;
    std::size_t verdict;
    ReportFormat format;
    PeriodMonitor period;
    const bus::Message* message;
    /// Its MODULE, if the message has one.
    std::int64_t code;
    std::uint64_t last_payload = 0;
    std::uint64_t routine_frames = 0;
  };

  void judge(Stream& stream, const bus::TimedFrame& timed, const Disturbances& disturbances);
  void restart(bus::Module module, bus::Time time, const KitDisturbances& disturbances);
  static void expect(Stream& stream, bus::Time time, const Disturbances& disturbances);

  bus::Time latency_;
  bool judges_periods_;
  /// Those of one message are neighbours.
  std::vector<Stream> streams_;
  Verdict format_{Requirement::report_period,
                  "Reports have their length, no unused bit, and no unknown code without a fault"};
  std::array<Verdict, 2> periods_{
      Verdict{Requirement::report_period, "Each module's status report keeps its period", "ms"},
      Verdict{Requirement::report_period, "All other reports keep their periods", "ms"}};
};

}  // namespace steertwin::spec
