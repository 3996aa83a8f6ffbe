#pragma once

#include <array>
#include <chrono>
#include <optional>

#include "models/steering/torque_sensor.hpp"
#include "sim/kernel/event_kernel.hpp"

// What the invariants judge. None of it comes from inside the firmware, so they can judge any.
namespace steertwin::sim {

inline constexpr Time kLongAgo = -std::chrono::hours{1000};

/// The specification's "at once", with a tick to spare.
inline constexpr Time kAtOnce = std::chrono::milliseconds{2};
/// The command timeout, less and plus what a tick and a drifting clock can make of it.
inline constexpr Time kSurelyFresh = std::chrono::milliseconds{98};
inline constexpr Time kSurelyStale = std::chrono::milliseconds{103};
/// What filtering the torque may add.
inline constexpr Time kTorqueFilterDelay = std::chrono::milliseconds{10};
/// A report's period, and some.
inline constexpr Time kNextReport = std::chrono::milliseconds{25};

/// The true state just after a tick of the steering module.
struct SteeringTruth {
  Time now{};
  double angle_deg = 0;
  double rate_degps = 0;
  double pinion_rate_degps = 0;
  double column_torque_nm = 0;
  models::ChannelVolts sensor_volts{};
  double spoofed_nm = 0;
  bool spoofing = false;
  bool chime = false;
  bool alert = false;
  /// OK has just been pressed, so a trip may begin or end between two reports.
  bool trip_may_hide = false;
  /// By the driver or by the road.
  bool wheel_pushed = false;
  bool sensor_faulted = false;
  /// That fault can pass for a true reading.
  bool sensor_misleading = false;
  /// Something other than its sensor may be keeping it from engaging.
  bool kit_faulted = false;
  bool supply_bad = false;
  /// It is not running, for whatever reason.
  bool hung = false;
};

/// The commands that have reached the module. The values are those of the last full one.
struct CommandHistory {
  Time last = kLongAgo;
  Time last_after_timeout = kLongAgo;
  Time last_disable = kLongAgo;
  Time last_rising_enable = kLongAgo;
  /// A rising EN, or CLEAR in a full or a short frame.
  Time last_clear = kLongAgo;
  /// The last ULC command with STEER = 1, and the last with STEER or PEDALS.
  Time last_ulc_steer = kLongAgo;
  Time last_ulc_action = kLongAgo;
  bool enable = false;
  bool ignore = false;
  bool quiet = false;
  bool torque_mode = false;
  double setpoint = 0;
  double max_rate_degps = 0;

  /// The ULC may be giving the commands, in place of the host.
  [[nodiscard]] bool may_be_delegated(Time now) const {
    return now - last_ulc_steer < kSurelyStale &&
           (!enable || may_be_timed_out(now) || now - last_rising_enable <= kAtOnce);
  }
  /// Also while an earlier timeout may still be waiting for its report.
  [[nodiscard]] bool may_be_timed_out(Time now) const {
    return now - last >= kSurelyFresh || now - last_after_timeout <= kNextReport;
  }
};

struct ReportFlags {
  bool enabled = false;
  bool overridden = false;
  bool timed_out = false;
  bool any_fault = false;
  bool watchdog_fault = false;
  std::array<bool, 2> channel_fault{};
};

struct SteeringMoment {
  const SteeringTruth& truth;
  const CommandHistory& commands;
  /// The report that this tick built, if it built one.
  const std::optional<ReportFlags>& report;
  /// The ULC may be giving the commands.
  bool delegated;
};

/// Follows a condition from tick to tick. While it stays false, it needs no updates.
class Watch {
 public:
  void update(Time now, bool holds) {
    if (holds) {
      since_ = holds_ ? since_ : now - std::chrono::milliseconds{1};
      last_true_ = now;
    }
    holds_ = holds;
  }

  [[nodiscard]] bool holds() const { return holds_; }
  [[nodiscard]] bool held_for(Time now, Time span) const { return holds_ && now - since_ > span; }
  [[nodiscard]] bool held_within(Time now, Time span) const { return now - last_true_ <= span; }

 private:
  /// The tick before it came true.
  Time since_{};
  Time last_true_ = kLongAgo;
  bool holds_ = false;
};

}  // namespace steertwin::sim
