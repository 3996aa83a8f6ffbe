#pragma once

#include "firmware_core/blocks/filters.hpp"
#include "firmware_core/kit/bits.hpp"

namespace steertwin::firmware {

/// The ULC works once in this time.
inline constexpr float kUlcCycleMs = 20.0F;
inline constexpr float kUlcCycleS = kUlcCycleMs / 1000.0F;

inline constexpr std::uint32_t kUlcCommandId = 0x076;
inline constexpr std::uint32_t kUlcConfigurationId = 0x077;

struct UlcCommand {
  float speed_mps = 0.0F;
  /// In rad/s, or in 1/m if `curvature_mode`.
  float turn = 0.0F;
  bool curvature_mode = false;
  bool may_leave_park = false;
  bool may_shift = false;
  bool steer = false;
  bool pedals = false;
  bool clear = false;
};

/// Zero asks for the default.
struct UlcLimits {
  float accel_mps2 = 0.0F;
  float decel_mps2 = 0.0F;
  float lateral_mps2 = 0.0F;
  float angular_radps2 = 0.0F;
};

struct UlcReport {
  float speed_reference_mps = 0.0F;
  float speed_mps = 0.0F;
  float accel_reference_mps2 = 0.0F;
  float accel_mps2 = 0.0F;
  float max_angle_deg = 0.0F;
  float max_rate_degps = 0.0F;
  bool timed_out = false;
  bool pedals = false;
  bool tight = false;
  bool overridden = false;
  bool steer = false;
  bool curvature_mode = false;
  bool steering_preempted = false;
  bool pedals_preempted = false;
};

constexpr UlcCommand decode_ulc_command(std::uint64_t payload) {
  const bool curvature_mode = get_flag(payload, 32);
  const auto turn_counts = static_cast<float>(get_signed(payload, 16, 16));
  return {.speed_mps = static_cast<float>(get_signed(payload, 0, 16)) / 400.0F,
          .turn = turn_counts * (curvature_mode ? 6.1e-6F : 2.5e-4F),
          .curvature_mode = curvature_mode,
          .may_leave_park = get_flag(payload, 33),
          .may_shift = get_flag(payload, 34),
          .steer = get_flag(payload, 35),
          .pedals = get_flag(payload, 36),
          .clear = get_flag(payload, 37)};
}

constexpr UlcLimits decode_ulc_limits(std::uint64_t payload) {
  const auto byte = [payload](unsigned index) {
    return static_cast<float>(get_unsigned(payload, 8 * index, 8));
  };
  return {.accel_mps2 = byte(0) / 40.0F,
          .decel_mps2 = byte(1) / 40.0F,
          .lateral_mps2 = byte(2) / 20.0F,
          .angular_radps2 = byte(3) / 50.0F};
}

inline CanFrame encode(const UlcReport& report) {
  const auto rounded_down = [](float steps, std::int32_t highest) {
    return std::min(static_cast<std::int32_t>(steps), highest);
  };
  std::uint64_t payload = put_signed(round_to_int(report.speed_reference_mps * 50.0F), 0, 13);
  payload |=
      put_flag(report.timed_out, 13) | put_flag(report.pedals, 14) | put_flag(report.tight, 15);
  payload |= put_signed(round_to_int(report.speed_mps * 50.0F), 16, 13);
  payload |= put_flag(report.overridden, 29) | put_flag(report.steer, 30);
  payload |= put_flag(report.curvature_mode, 31);
  payload |= put_signed(round_to_int(report.accel_reference_mps2 * 20.0F), 32, 8);
  payload |= put_signed(round_to_int(report.accel_mps2 * 20.0F), 40, 8);
  payload |= put_bits(rounded_down(report.max_angle_deg / 5.0F, 127), 48, 7);
  payload |= put_bits(rounded_down(report.max_rate_degps / 8.0F, 63), 56, 6);
  payload |= put_flag(report.steering_preempted, 62) | put_flag(report.pedals_preempted, 63);
  return {.id = 0x078, .dlc = 8, .payload = payload};
}

}  // namespace steertwin::firmware
