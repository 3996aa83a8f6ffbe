#pragma once

#include <cstdint>
#include <optional>

#include "spec/evidence/timing.hpp"
#include "spec/watchdog/layout.hpp"

namespace steertwin::spec::watchdog {

/// Follows COUNT in the three streams. It keeps apart what the modules may have made of it, which
/// can excuse a trip, and what they surely have, which can demand one.
class Counters {
 public:
  struct Step {
    int from = 0;
    int to = 0;
  };

  void power_up(bus::Module module, bus::Time time);
  /// The modules have surely seen the OK button pressed, at `earliest` or later.
  void disarm(bus::Time earliest);
  /// The modules may have been disarmed.
  void doubt();
  /// The modules may have seen anything until `time`.
  void forget(bus::Time time);

  void on_ulc_frame(bus::Module stream, bus::Time time, bus::Time latency);
  /// Every module has surely heard and kept what came after `attentive_since`.
  /// Returns the step if they have surely found it wrong.
  std::optional<Step> on_host_frame(bus::Module stream, int count, bus::Time time,
                                    bus::Time attentive_since);

  [[nodiscard]] bool may_be_armed(bus::Module module) const {
    return last_change_ >= disarmed_[module];
  }
  [[nodiscard]] bool surely_armed_at(bus::Time time) const;
  [[nodiscard]] bool may_have_counted(bus::Module stream, bus::Module observer) const {
    return streams_[stream].changed >= powered_[observer];
  }
  [[nodiscard]] bool may_have_miscounted(bus::Module stream, bus::Module observer,
                                         bus::Time since) const;

 private:
  enum class Baseline { unknown, none, known };

  struct Stream {
    Baseline baseline = Baseline::unknown;
    int count = 0;
    bus::Time heard = kLongAgo;
    bus::Time host_heard = kLongAgo;
    bus::Time changed = kLongAgo;
    bus::Time surely_changed = kLongAgo;
    /// The last step that may have been wrong, and the last change before that.
    bus::Time miscounted = kLongAgo;
    bus::Time changed_before_miscount = kLongAgo;
  };

  PerControl<Stream> streams_;
  PerControl<bus::Time> powered_{{kLongAgo, kLongAgo, kLongAgo}};
  PerControl<bus::Time> disarmed_{{kLongAgo, kLongAgo, kLongAgo}};
  bus::Time last_change_ = kLongAgo;
  bus::Time first_sure_change_ = bus::kNever;
  bus::Time last_sure_change_ = kLongAgo;
};

}  // namespace steertwin::spec::watchdog
