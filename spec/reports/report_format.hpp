#pragma once

#include <cstdint>

#include "bus/frame.hpp"
#include "bus/platform.hpp"
#include "spec/evidence/disturbances.hpp"
#include "spec/verdict.hpp"

namespace steertwin::spec {

/// Judges the length of one report message, its unused bits and its "unknown" codes.
class ReportFormat {
 public:
  ReportFormat(const bus::Message& report, Tolerances tolerances);

  /// Whether the frame is right whatever has befallen its sender.
  [[nodiscard]] bool is_routine(const bus::Frame& frame) const {
    return frame.dlc == dlc_ && (frame.payload & unusual_bits_) == 0 && !has_code(frame.payload);
  }

  /// `disturbances` are those of the sender.
  void judge(const bus::TimedFrame& timed, const Disturbances& disturbances,
             Verdict& verdict) const;

 private:
  /// Tests all fields at once. Where a field differs from its code below its top bit, adding ones
  /// there carries into the top bit, and no further.
  [[nodiscard]] bool has_code(std::uint64_t payload) const {
    const std::uint64_t difference = payload ^ codes_;
    const std::uint64_t differing = ((difference & lower_bits_) + lower_bits_) | difference;
    return (differing & top_bits_) != top_bits_;
  }

  void judge_codes(const bus::TimedFrame& timed, const Disturbances& disturbances,
                   Verdict& verdict) const;
  [[nodiscard]] std::uint64_t used_bits(std::uint64_t payload) const;

  int dlc_;
  /// Unused, or used on some pages only.
  std::uint64_t unusual_bits_ = ~std::uint64_t{0};
  /// These three cover the fields that have a code.
  std::uint64_t codes_ = 0;
  std::uint64_t lower_bits_ = 0;
  std::uint64_t top_bits_ = 0;

  const bus::Message* report_;
  bus::Time latency_;
  /// The fields that a lost calibration, or a fault of the torque sensor, leaves unknown.
  std::uint64_t angle_bits_ = 0;
  std::uint64_t torque_bits_ = 0;
};

}  // namespace steertwin::spec
