#pragma once

#include <cstdint>

#include "spec/watchdog/layout.hpp"

namespace steertwin::spec::ulc {

using watchdog::ControlLayout;
using watchdog::Gear;
using watchdog::kPedals;
using watchdog::PerControl;

inline constexpr double kSlowestMps = -7;
inline constexpr double kFastestMps = 45;
inline constexpr double kGreatestAccelMps2 = 3;
inline constexpr double kGreatestDecelMps2 = 6;
inline constexpr double kLeastLateralMps2 = 1;
inline constexpr double kLeastYawRadps2 = 0.5;

/// A configuration as the ULC has to take it: saturated, and with the defaults for zeros.
struct Limits {
  /// Zero stands for the table.
  double accel_mps2 = 0;
  double decel_mps2 = 1.5;
  double lateral_mps2 = 4;
  double yaw_radps2 = 1;

  [[nodiscard]] double accel_at(double speed_mps) const;

  friend bool operator==(const Limits&, const Limits&) = default;
};

/// One of the ULC's two outputs, as its report shows it.
struct Channel {
  bool active = false;
  bool preempted = false;
};

struct Report {
  double reference_mps = 0;
  double measured_mps = 0;
  double slope_mps2 = 0;
  double max_angle_deg = 0;
  double max_rate_degps = 0;
  Channel steer{};
  Channel pedals{};
  bool timed_out = false;
  bool overridden = false;
  bool tight = false;
  bool curvature = false;
};

struct CommandLayout {
  explicit CommandLayout(const bus::Message& message);

  Field speed;
  Flags steer, pedals, shift, park, clear, curvature;
};

class ConfigLayout {
 public:
  explicit ConfigLayout(const bus::Message& message);

  [[nodiscard]] Limits limits(std::uint64_t payload) const;

 private:
  Field accel_, decel_, lateral_, yaw_;
};

class ReportLayout {
 public:
  explicit ReportLayout(const bus::Message& message);

  [[nodiscard]] Report report(std::uint64_t payload) const;

 private:
  Field reference_, measured_, slope_, max_angle_, max_rate_;
  Flags steer_, steer_preempted_, pedals_, pedals_preempted_;
  Flags timed_out_, overridden_, tight_, curvature_;
};

/// The frames that the ULC's judge reads.
struct Layout {
  explicit Layout(bus::Platform platform);

  CommandLayout command;
  ConfigLayout config;
  ReportLayout report;
  PerControl<ControlLayout> controls;
  watchdog::CarLayout car;
  Field steering_setpoint, gear_wanted, gear_accepted;
  Flags torque_mode, gear_clear, gear_overridden;
};

}  // namespace steertwin::spec::ulc
