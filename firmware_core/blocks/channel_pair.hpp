#pragma once

#include <array>

#include "firmware_core/blocks/filters.hpp"
#include "firmware_core/blocks/timers.hpp"

namespace steertwin::firmware {

inline constexpr float kSensorSupplyV = 5.0F;
inline constexpr int kSupplyCodes = 4096;
inline constexpr float kVoltsPerCode = kSensorSupplyV / kSupplyCodes;

/// Watches a sensor with two channels whose voltages should add up to its supply.
class ChannelPair {
 public:
  struct Config {
    float min_v = 0.25F;
    float max_v = 4.75F;
    float max_sum_error_v = 0.5F;
    float fault_ms = 20.0F;
  };

  explicit ChannelPair(const Config& config)
      : min_code_{code_of(config.min_v)},
        max_code_{code_of(config.max_v)},
        max_sum_error_codes_{code_of(config.max_sum_error_v)},
        faults_{Debounce{config.fault_ms}, Debounce{config.fault_ms}} {}

  /// Call once a tick.
  void update(ChannelCodes adc) {
    if (!settled_ || !is_plausible(adc)) {
      diagnose(adc);
    }
  }

  /// Whether the latest sample can be believed.
  [[nodiscard]] bool plausible() const { return plausible_; }
  [[nodiscard]] bool fault(std::size_t channel) const { return faults_[channel].active(); }
  [[nodiscard]] bool any_fault() const { return fault(0) || fault(1); }

  [[nodiscard]] bool counting() const { return faults_[0].counting() || faults_[1].counting(); }

 private:
  static int code_of(float volts) { return round_to_int(volts / kVoltsPerCode); }

  [[nodiscard]] bool in_range(int code) const { return code >= min_code_ && code <= max_code_; }
  [[nodiscard]] bool is_plausible(ChannelCodes adc) const {
    const int first = adc[0];
    const int second = adc[1];
    return std::min(first, second) >= min_code_ && std::max(first, second) <= max_code_ &&
           std::abs(first + second - kSupplyCodes) < max_sum_error_codes_;
  }

  void diagnose(ChannelCodes adc) {
    plausible_ = is_plausible(adc);
    // A wrong sum cannot tell which channel is at fault, so it counts only if no range check can.
    const bool mismatched = !plausible_ && in_range(adc[0]) && in_range(adc[1]);
    faults_[0].update(!in_range(adc[0]) || mismatched);
    faults_[1].update(!in_range(adc[1]) || mismatched);
    settled_ = plausible_ && !any_fault();
  }

  int min_code_;
  int max_code_;
  int max_sum_error_codes_;
  std::array<Debounce, 2> faults_;
  bool plausible_ = false;
  /// Another plausible sample would change nothing.
  bool settled_ = false;
};

}  // namespace steertwin::firmware
