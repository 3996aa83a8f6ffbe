#pragma once

#include <cstdint>
#include <optional>

#include "spec/oscc/protocol.hpp"
#include "spec/oscc/verdicts.hpp"

namespace steertwin::spec::oscc {

/// Judges how one DTC comes about: from an enabled module, which it disables, and with a fault
/// report. Its cause is not on the wire.
class FlagMonitor {
 public:
  /// It knows nothing of the frames before `since`, unless the module `powered_up` then.
  FlagMonitor(std::uint8_t dtc, bus::Time since, bool powered_up, Tolerances tolerances);

  void observe_fault(bus::Time time, FaultReport fault, Verdicts& verdicts);
  void observe_report(bus::Time time, Report report, bus::Time last_enable, Verdicts& verdicts);

  /// Call before each frame, and at the end.
  void advance(bus::Time time, Verdicts& verdicts) {
    if (unannounced_ && time > *unannounced_ + patience(tolerances_)) {
      judge_unannounced(verdicts);
    }
  }

 private:
  void judge_rise(bus::Time time, bus::Time last_enable, Verdicts& verdicts);
  void judge_unannounced(Verdicts& verdicts);
  [[nodiscard]] Verdict& own(Verdicts& verdicts) const {
    return dtc_ == kSensorDtc ? verdicts.sensor : verdicts.driver_override;
  }
  [[nodiscard]] const char* name() const { return dtc_ == kSensorDtc ? "sensor" : "override"; }

  std::uint8_t dtc_;
  Tolerances tolerances_;
  std::optional<Report> previous_;
  /// The earliest that it can have been built.
  bus::Time previous_built_;
  bus::Time last_announcement_ = kLongAgo;
  /// The report in which the DTC rose, while its fault report has yet to come.
  std::optional<bus::Time> unannounced_;
};

}  // namespace steertwin::spec::oscc
