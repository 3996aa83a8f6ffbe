#pragma once

#include <array>
#include <chrono>
#include <optional>

#include "spec/evidence/spell.hpp"
#include "spec/ulc/arrivals.hpp"
#include "spec/ulc/layout.hpp"

namespace steertwin::spec::ulc {

/// A tick to take a frame and act on it, and half a tick to spare.
inline constexpr bus::Time kReaction = std::chrono::microseconds{1500};
/// A condition has to outlast two reports, and a late one, to be sure of showing in one.
inline constexpr bus::Time kSettling = std::chrono::milliseconds{30};
/// One step of SPEED_REF and SPEED_MEAS, and a little for arithmetic.
inline constexpr double kSpeedStepMps = 0.0201;

/// A UlcReport that is being judged.
struct Moment {
  Report report{};
  /// The end of its frame.
  bus::Time time{};
  /// The ULC had surely taken every frame up to this when it built the report.
  bus::Time seen{};
  /// The same for the report before it.
  bus::Time seen_before{};
};

/// A stream of frames with one flag that matters to the ULC.
struct FlagStream {
  Arrivals arrivals;
  Spell flag;

  void note(bool on, bus::Time time) {
    arrivals.note(time);
    flag.set(on, time);
  }
  [[nodiscard]] bool held(bus::Time since, bus::Time now) const {
    return flag.held_since(since) && arrivals.fresh(since, now);
  }
  [[nodiscard]] bool may_hold(bus::Time since) const {
    return flag.seen_since(since) && !arrivals.stale(since);
  }
};

enum class Output { steer, pedals };

/// What is known of the steering or of the pedals.
struct OutputRecord {
  /// The command's flag.
  Spell asked;
  /// The report's flag.
  Spell active;
};

/// What the ULC's monitors know. A command's flag counts as set until a frame shows otherwise.
struct Evidence {
  explicit Evidence(Tolerances tolerances);

  /// The ULC may have seen anything until `time`.
  void forget(bus::Time time);
  void power_up(bus::Time time);

  void take_command(const CommandLayout& layout, const bus::TimedFrame& timed);
  void take_config(const Limits& sent, bus::Time time);
  void take_gear(Gear state, Gear accepted, bus::Time time);
  void take_report(const Report& report, bus::Time time);

  [[nodiscard]] const OutputRecord& of(Output output) const {
    return output == Output::steer ? steer : pedals;
  }
  [[nodiscard]] bool may_be_asked(Output output, bus::Time since) const {
    return of(output).asked.seen_since(since) && !commands.stale(since);
  }
  [[nodiscard]] bool may_be_preempted(Output output, bus::Time since) const;
  [[nodiscard]] bool surely_preempted(Output output, bus::Time since, bus::Time now) const;
  /// It has had the output all the time from `since` to the report at `now`, with no break that
  /// could hide between two reports.
  [[nodiscard]] bool surely_active(Output output, bus::Time since, bus::Time now) const;
  /// Null unless the same limits have surely been in force from `since` to `now`.
  [[nodiscard]] const Limits* limits(bus::Time since, bus::Time now) const;
  /// Whether the gear suits the sign of LIN_VEL, if neither has changed since `since`.
  [[nodiscard]] std::optional<bool> gear_suits(bus::Time since, bus::Time now) const;

  bus::Time latency;

  Arrivals commands;
  OutputRecord steer, pedals;
  Spell shift, park, curvature;
  /// LIN_VEL, saturated.
  double target_mps = 0;
  bus::Time target_changed = kLongAgo;
  bus::Time direction_changed = kLongAgo;

  Arrivals configs;
  Limits last_config;
  bus::Time config_changed = kLongAgo;

  /// The EN of the host's own commands.
  PerControl<FlagStream> hosts;
  /// The OVERRIDE of each module's reports.
  std::array<FlagStream, bus::kModules.size()> latches;
  /// The EN of the brake's reports.
  FlagStream brake_engaged;
  /// The last frame that may have cleared the steering module's latch.
  bus::Time steering_cleared = kLongAgo;
  /// The last of those that was a SteeringCommand.
  bus::Time host_cleared = kLongAgo;

  Gear gear = Gear::none;
  /// Also renewed while the gear is in doubt or about to change.
  bus::Time gear_changed = kLongAgo;
  bus::Time gear_reported = kLongAgo;
  Gear accepted_gear = Gear::none;
  /// When a shift that CMD does not show may last have begun, until it has surely ended.
  std::optional<bus::Time> hidden_shift;
  bool may_be_shifting = false;
  /// Only a simulation tells of this.
  Spell truly_shifting;
  bool slow = false;

  Spell timed_out, overridden, standing;

  /// The last report that showed FLTWDC, FLTPWR or FLTBUS in the ULC's own module.
  bus::Time halt_shown = kLongAgo;
  /// Something may be stopping the ULC in a way that takes a rising enable to undo.
  Spell may_halt;
  /// The same for the steering module alone.
  Spell steering_may_fail;
  Spell unlicensed;
  /// The ULC's view of the car may be stale.
  Spell car_hidden;
};

}  // namespace steertwin::spec::ulc
