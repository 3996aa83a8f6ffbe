#pragma once

#include "bus/platform.hpp"
#include "bus/time.hpp"

namespace steertwin::spec {

/// Outside this range, a module owes FLTPWR.
inline constexpr double kMinSupplyV = 9;
inline constexpr double kMaxSupplyV = 16;

/// Of a Dataspeed command, and for the watchdog of a report too.
inline constexpr bus::Time kDataspeedTimeout = std::chrono::milliseconds{100};
/// The most by which the watchdog counter may step.
inline constexpr int kLargestCountStep = 3;
/// The length of a pedal or steering command that only clears.
inline constexpr int kClearOnlyBytes = 4;
/// ford_u6 engages only under this column torque.
inline constexpr double kGateNm = 1.5;

/// To which a Dataspeed module clamps the angle, either way.
constexpr double steering_range_deg(bus::Platform platform) {
  return platform == bus::Platform::fca_wk2 ? 520 : 570;
}

/// The ULC never steers faster.
inline constexpr double kUlcFastestDegps = 500;
/// Of MAX_RATE in the ULC's report.
inline constexpr double kUlcRateStepDegps = 8;

/// What the datasheets call configurable. The judge follows no other firmware parameter.
struct Settings {
  double override_torque_nm = 3.5;
  /// Whether a change from enabled to disabled trips the watchdog counter.
  bool watchdog_on_disable = true;
  double watchdog_decel_mps2 = 1;
};

/// How far the frames' stamps may stray from what the module saw and did.
struct Tolerances {
  /// Of the module's clock against the stamps' clock, either way.
  double clock_drift_ppm = 200;
  /// From the tick that builds a report to the end of its frame.
  bus::Time bus_latency = std::chrono::milliseconds{2};
  /// By how much the span between two stamps may be wrong, either way.
  bus::Time stamp_error{};
  /// Every frame is there. If not, single intervals say nothing of a period.
  bool complete_record = true;
};

/// Something that the frames do not show, and that suspends some requirements.
enum class Disturbance {
  // These are set for the steering module.
  /// The driver is applying torque or gripping the wheel.
  hands_on_wheel,
  /// Something is throwing the rack about: a skid, an end stop, or a blow from the road.
  road_load,
  /// The car has lost the calibration of its steering angle.
  calibration_lost,

  // These are set for the module that they befall.
  /// It is not running: hung, in reset, or without power. It powers up afresh when this ends.
  module_hung,
  /// A fault has been injected into its sensor.
  sensor_fault,

  // These are set for the whole kit.
  /// The supply is outside 9 to 16 V.
  supply_fault,
  /// The car's own network is silent or frozen.
  vehicle_bus_fault,
  /// The modules have no licence.
  unlicensed,
  /// A module's frames may be lost, held back or repeated, or it may not hear the bus. What the
  /// modules have seen is unknown when this ends.
  bus_fault,
  /// Other traffic is holding a module's frames up for longer than the bus latency allows.
  bus_congested,
};

}  // namespace steertwin::spec
