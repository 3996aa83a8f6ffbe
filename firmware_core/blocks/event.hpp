#pragma once

#include <cstdint>

namespace steertwin::firmware {

/// Why a module let go, or would not take hold.
enum class Cause : std::uint8_t {
  none,
  host_disabled,
  command_timeout,
  driver_override,
  sensor_fault,
  needs_rising_enable,
  unsupported_command,
  gate_torque,
  gate_rate,
  supply_fault,
  calibration_lost,
  vehicle_bus_fault,
  unlicensed,
  watchdog,
  ulc_disabled,
  ulc_timeout,
  other_override,
  preempted,
  shift_in_progress,
  shifter_cannot,
  car_refuses,
  peer_fault,
  // Never given by the firmware: they are for the port, whose hardware let go.
  module_hung,
  module_reset,
  power_lost,
  /// A firmware that is not ours, which may word it.
  foreign,
};

enum class Transition : std::uint8_t {
  none,
  engaged,
  disengaged,
  refused,
  watchdog_tripped,
  watchdog_cleared,
  speed_control_started,
  speed_control_stopped,
};

/// What one tick did, for the port's log.
struct Event {
  Transition transition = Transition::none;
  Cause cause = Cause::none;
  /// For a trip, as WDCSRC numbers it.
  std::uint8_t watchdog_source = 0;
};

}  // namespace steertwin::firmware
