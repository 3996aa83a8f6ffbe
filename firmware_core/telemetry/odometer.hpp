#pragma once

#include "firmware_core/blocks/filters.hpp"

namespace steertwin::firmware {

/// Adds tenths, from the wheels' counts, to an odometer that the car gives in whole kilometres.
/// Until that first changes, it cannot know how far into the kilometre the car is.
class Odometer {
 public:
  explicit Odometer(float metres_per_count) : metres_per_count_{metres_per_count} {}

  /// Call with each new sample.
  void update(const VehicleData& vehicle) {
    const std::int32_t whole_km = round_to_int(vehicle[CarSignal::odometer]);
    const std::array<std::int32_t, 2> counts{round_to_int(vehicle[CarSignal::wheel_count_rl]),
                                             round_to_int(vehicle[CarSignal::wheel_count_rr])};
    // The counts wrap at 16 bits.
    const int moved = static_cast<std::int16_t>(counts[0] - counts_[0]) +
                      static_cast<std::int16_t>(counts[1] - counts_[1]);
    counted_ = whole_km == whole_km_ ? counted_ + std::max(moved, -moved) : 0;
    whole_km_ = whole_km;
    counts_ = counts;
  }

  [[nodiscard]] std::int32_t tenths_km() const {
    const float metres = static_cast<float>(counted_) * 0.5F * metres_per_count_;
    return 10 * whole_km_ + std::min(static_cast<int>(metres * 0.01F), 9);
  }

 private:
  float metres_per_count_;
  std::int32_t whole_km_ = -1;
  std::array<std::int32_t, 2> counts_{};
  /// Of both rear wheels together, since the last whole kilometre.
  std::int32_t counted_ = 0;
};

}  // namespace steertwin::firmware
