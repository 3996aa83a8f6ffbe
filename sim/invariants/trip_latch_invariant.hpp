#pragma once

#include <array>

#include "bus/frame.hpp"
#include "bus/module.hpp"
#include "sim/invariants/truth.hpp"
#include "spec/verdict.hpp"

namespace steertwin::sim {

/// WDC-CLEAR: nothing but the OK button or a power-up ends a trip.
class TripLatchInvariant {
 public:
  /// `network_delay` is the time that the modules need to learn of a press.
  explicit TripLatchInvariant(Time network_delay) : network_delay_{network_delay} {}

  /// The button is held, or a faulty network may be hiding that it was.
  void set_may_be_pressed(bool pressed, Time now) {
    last_pressed_ = pressed ? kNever : std::min(last_pressed_, now);
  }
  /// A module may have learnt of a press since its last report or so.
  [[nodiscard]] bool may_have_cleared_lately(Time now) const {
    return last_pressed_ >= now - network_delay_ - kNextReport;
  }
  void on_report(bus::Module module, bool tripped, Time now) {
    Time& last_tripped = last_tripped_[bus::index_of(module)];
    if (!tripped && last_tripped != kNever) {
      judge_clearing(module, last_tripped, now);
    }
    last_tripped = tripped ? now : kNever;
  }
  void power_up(bus::Module module) { last_tripped_[bus::index_of(module)] = kNever; }

  [[nodiscard]] spec::Check check() const { return verdict_.check(); }

 private:
  void judge_clearing(bus::Module module, Time last_tripped, Time now);

  spec::Verdict verdict_{spec::Requirement::wdc_clear,
                         "Only the OK button or a power-up ends a trip (true state)"};
  Time network_delay_;
  Time last_pressed_ = kLongAgo;
  /// Of each module's last report, if that showed a trip.
  std::array<Time, bus::kModules.size()> last_tripped_{kNever, kNever, kNever, kNever};
};

}  // namespace steertwin::sim
