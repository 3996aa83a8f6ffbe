#include "firmware_core/steering/command_delay.hpp"

namespace steertwin::firmware {

CommandDelay::CommandDelay(const Config& config)
    : delay_ms_{std::min(config.delay_ms, kMaxDelayMs)},
      in_use_{config.delay_ms > 0.0F || config.lag_ms > 0.0F},
      withheld_share_{config.lag_ms / (config.lag_ms + 1.0F)} {}

float CommandDelay::hold_back(float command_deg, float wheel_deg) {
  if (!started_) {
    started_ = true;
    samples_deg_.fill(wheel_deg);
    newest_age_ms_ = kFreshAgeMs;
    sum_deg_ = 0.0F;
    withheld_deg_ = 0.0F;
    last_delayed_deg_ = wheel_deg;
  }
  newest_age_ms_ += 1.0F;
  sum_deg_ += command_deg;
  if (newest_age_ms_ == kFreshAgeMs + kSampleMs) {
    samples_deg_.push(sum_deg_ / kSampleMs);
    newest_age_ms_ = kFreshAgeMs;
    sum_deg_ = 0.0F;
  }
  const float angle_deg = delayed_deg(command_deg);
  withheld_deg_ = flush_tiny(withheld_share_ * (angle_deg - last_delayed_deg_ + withheld_deg_));
  last_delayed_deg_ = angle_deg;
  return angle_deg - withheld_deg_;
}

// Between two samples it interpolates, so that any delay is true on average.
float CommandDelay::delayed_deg(float command_deg) const {
  if (delay_ms_ < newest_age_ms_) {
    return command_deg + (samples_deg_.at_age(0) - command_deg) * (delay_ms_ / newest_age_ms_);
  }
  const float place = (delay_ms_ - newest_age_ms_) / kSampleMs;
  const auto age = static_cast<std::size_t>(place);
  const float newer_deg = samples_deg_.at_age(age);
  return newer_deg + (samples_deg_.at_age(age + 1) - newer_deg) * (place - static_cast<float>(age));
}

}  // namespace steertwin::firmware
