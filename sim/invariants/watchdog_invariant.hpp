#pragma once

#include "sim/car/car.hpp"
#include "sim/invariants/truth.hpp"
#include "spec/verdict.hpp"

namespace steertwin::sim {

/// WDC-ACTION: a trip sounds and shows for a second, flashes the airbag lamp, and slows the car.
class WatchdogInvariant {
 public:
  explicit WatchdogInvariant(const RigConfig& config);

  void on_tick(Time now, const firmware::SteeringModule::Outputs& pins,
               const std::optional<ReportFlags>& report) {
    if (pins.airbag_lamp != airbag_lamp_) {
      airbag_lamp_ = pins.airbag_lamp;
      airbag_changed_ = now;
    }
    if (report) {
      judge_warnings(now, pins, report->watchdog_fault);
    }
  }
  void on_brake_report(const bus::TimedFrame& timed, const Car& car);
  /// A tap on a pedal can fall between two reports.
  void on_pedal(Time now) { plainly_braking_.update(now, false); }
  void power_up() { tripped_since_.reset(); }

  [[nodiscard]] spec::Check check() const { return verdict_.check(); }

 private:
  void judge_warnings(Time now, const firmware::SteeringModule::Outputs& pins, bool tripped);

  spec::Verdict verdict_{spec::Requirement::wdc_action,
                         "A watchdog trip warns the driver and slows the car (true state)"};
  double decel_mps2_;
  bus::BitField braking_;
  Watch plainly_braking_;
  Time last_brake_report_ = kLongAgo;
  std::optional<Time> tripped_since_;
  Time airbag_changed_{};
  bool airbag_lamp_ = false;
};

}  // namespace steertwin::sim
