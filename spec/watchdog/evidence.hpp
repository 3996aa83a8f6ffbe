#pragma once

#include <chrono>
#include <cstdint>
#include <optional>

#include "spec/conditions.hpp"
#include "spec/evidence/spell.hpp"
#include "spec/watchdog/counters.hpp"
#include "spec/watchdog/layout.hpp"

namespace steertwin::spec::watchdog {

/// Of GearReport and MiscReport.
inline constexpr bus::Time kSlowPeriod = std::chrono::milliseconds{50};
/// One tick to take a frame, and one to act on it.
inline constexpr bus::Time kReaction = std::chrono::microseconds{2100};
/// How much earlier or later than another a module may see a change in the car.
inline constexpr bus::Time kSampling = std::chrono::milliseconds{15};

/// What the frames have shown of one module.
struct ModuleRecord {
  bus::Time asked_to_engage = kLongAgo;
  /// The last moment at which a command may have disengaged it, or hidden an override.
  bus::Time asked_to_stop = kLongAgo;
  /// The last command with EN = 0, or with a change of mode.
  bus::Time told_off = kLongAgo;
  /// The last command that it may have taken for a rising EN.
  bus::Time enable_edge = kLongAgo;
  /// Of the last command that it took. Empty if it may have missed one.
  std::optional<std::uint64_t> command_mode = 0;

  bus::Time reported = kLongAgo;
  /// The end of the last gap between reports that may have been a timeout.
  bus::Time gap_ended = kLongAgo;
  /// The last report in which EN fell with FLTWDC = 0.
  bus::Time dropped_out = kLongAgo;
  bus::Time trip_rose = kLongAgo;
  std::optional<std::uint64_t> status{};
  int source = 0;
  Spell enabled, tripped, timed_out, driver;
  /// OVERRIDE, or a fault other than the watchdog's.
  Spell impeded;

  bus::Time powered = kLongAgo;
  Spell hung;
};

/// How a report differs from the module's last.
struct Change {
  bool disengaged = false;
  bool tripped = false;
  bool cleared = false;
  bool new_source = false;
};

/// What the watchdog's monitors know.
struct Evidence {
  explicit Evidence(Tolerances tolerances);

  void take_command(bus::Module module, const ControlLayout& layout, const bus::TimedFrame& timed);
  /// A UlcCommand commands the steering module with no frame of that module's own.
  void take_ulc_command(bool steer, bool clear, bus::Time time);
  Change take_report(bus::Module module, const ControlLayout& layout, const bus::TimedFrame& timed);
  /// The kit may have been disarmed or cleared at `time`.
  void unsettle(bus::Time time);

  /// The frames around `time` show what the modules saw, and when.
  [[nodiscard]] bool readable(bus::Time time) const {
    return !blind.seen_since(time - kDataspeedTimeout - kSlowPeriod);
  }
  /// Whatever a report that ends at `time` is the first to show has happened since this.
  [[nodiscard]] bus::Time lately(bus::Time time) const {
    return time - 2 * kReportPeriod - kReaction - latency;
  }
  [[nodiscard]] bool may_have_been_enabled(bus::Module module, bus::Time since) const;
  /// A clear may have been followed by a new trip before any report could show it.
  [[nodiscard]] bool may_have_tripped_again(bus::Time since) const;
  [[nodiscard]] bool any_tripped() const;

  bus::Time latency;
  Window timeout;

  PerControl<ModuleRecord> modules;
  Counters counters;
  Spell in_park, out_of_park, standing, moving;
  bus::Time gear_reported = kLongAgo;
  /// The last MiscReport in which LDOK rose.
  bus::Time pressed = kLongAgo;

  /// The bus is faulty or congested.
  Spell blind;
  /// Something may be clearing or disarming a module, or hiding from the wire what does.
  Spell unsettled;
  /// A disturbance may be disengaging a module, or misleading it about the car or a pedal.
  Spell upset;
  /// STEER in the last UlcCommand that the steering module took. Empty if it may have missed one.
  std::optional<bool> ulc_steer = false;
};

}  // namespace steertwin::spec::watchdog
