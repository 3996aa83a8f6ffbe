#pragma once

#include "firmware_core/blocks/filters.hpp"

namespace steertwin::firmware {

/// Holds the commanded angle back by a dead time and a first-order lag, to answer as slowly as a
/// real module does. With neither, it gives the command as it is.
class CommandDelay {
 public:
  static constexpr float kMaxDelayMs = 600.0F;

  struct Config {
    float delay_ms = 0.0F;
    float lag_ms = 0.0F;
  };

  explicit CommandDelay(const Config& config);

  /// The next `update` starts afresh.
  void stand_by() { started_ = false; }

  /// Call once a tick. At a start, it takes the wheel's angle to have been commanded all along.
  float update(float command_deg, float wheel_deg) {
    return in_use_ ? hold_back(command_deg, wheel_deg) : command_deg;
  }

 private:
  /// A sample for each tick would take ten times the RAM. Each is the mean over its time, so that
  /// the delay does not hang on when in that time a command comes.
  static constexpr float kSampleMs = 10.0F;
  /// From the middle of that time to its last tick.
  static constexpr float kFreshAgeMs = (kSampleMs - 1.0F) / 2.0F;
  static constexpr std::size_t kSamples = 64;
  static_assert(kMaxDelayMs / kSampleMs + 2 <= kSamples);

  float hold_back(float command_deg, float wheel_deg);
  [[nodiscard]] float delayed_deg(float command_deg) const;

  float delay_ms_;
  bool in_use_;
  bool started_ = false;
  float newest_age_ms_ = 0.0F;
  float sum_deg_ = 0.0F;
  History<float, kSamples> samples_deg_;
  /// What the lag has yet to pass on. Kept apart from the angle, it can decay to nothing.
  float withheld_deg_ = 0.0F;
  float last_delayed_deg_ = 0.0F;
  float withheld_share_;
};

}  // namespace steertwin::firmware
