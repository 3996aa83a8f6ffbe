#pragma once

#include <span>
#include <string_view>

#include "bus/platform.hpp"

namespace steertwin::spec {

enum class Requirement {
  steer_powerup,
  steer_disabled,
  steer_engage,
  steer_engage_gate,
  steer_timeout,
  steer_override,
  steer_clear,
  steer_ignore,
  steer_short_clear,
  steer_range,
  steer_rate,
  steer_torque_mode,
  steer_chime,
  steer_sensor,
  steer_power,
  steer_calibration,
  steer_vehicle_bus,
  steer_rearm,
  brake_enable,
  brake_timeout,
  brake_override,
  brake_output,
  throttle_enable,
  throttle_timeout,
  throttle_override,
  throttle_output,
  gear_shift,
  gear_override,
  report_period,
  report_license,
  report_odometer,
  turn_signal,
  wdc_arm,
  wdc_count,
  wdc_command,
  wdc_report,
  wdc_disable,
  wdc_park,
  wdc_action,
  wdc_clear,
  ulc_timeout,
  ulc_config,
  ulc_enables,
  ulc_steer_path,
  ulc_wire,
  ulc_speed,
  ulc_stop,
  ulc_shift,
  ulc_mode,
  ulc_yaw,
  ulc_lateral,
  ulc_preempt,
  ulc_override,
  oscc_magic,
  oscc_enable,
  oscc_spoof,
  oscc_handover,
  oscc_report,
  oscc_timeout,
  oscc_sensor,
  oscc_override,
  oscc_fault_once,
  oscc_fault_peer,
};

struct RequirementInfo {
  Requirement requirement{};
  /// Such as STEER-TIMEOUT.
  std::string_view id{};
  /// One line.
  std::string_view summary{};
};

/// Every requirement, in the order of the enumeration.
[[nodiscard]] std::span<const RequirementInfo> all_requirements();

[[nodiscard]] std::string_view id_of(Requirement requirement);

/// Whether the vendor's documents state any part of it.
[[nodiscard]] bool is_documented(Requirement requirement);

[[nodiscard]] bool applies_to(Requirement requirement, bus::Platform platform);

}  // namespace steertwin::spec
