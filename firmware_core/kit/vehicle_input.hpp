#pragma once

#include "firmware_core/blocks/timers.hpp"

namespace steertwin::firmware {

/// Follows the samples from the car's own network, which come less often than ticks.
class VehicleInput {
 public:
  explicit VehicleInput(float timeout_ms) : timer_{timeout_ms} {}

  void update(const ModuleInputs& inputs) {
    const bool first = !started_;
    fresh_ = first || inputs.vehicle->alive_counter != alive_counter_;
    interval_us_ = fresh_ && !first ? inputs.vehicle_time_us - sample_time_us_ : 0;
    if (fresh_) {
      alive_counter_ = inputs.vehicle->alive_counter;
      sample_time_us_ = inputs.vehicle_time_us;
      timer_.start(first ? inputs.now_us : sample_time_us_);
      started_ = true;
    }
    timer_.expire(inputs.now_us);
  }

  /// This tick brought a new sample.
  [[nodiscard]] bool fresh() const { return fresh_; }
  [[nodiscard]] bool missing() const { return !timer_.running(); }
  /// Since the sample before; zero unless this tick brought a new one.
  [[nodiscard]] float interval_ms() const { return static_cast<float>(interval_us_) * 0.001F; }
  [[nodiscard]] float age_ms(Microseconds now_us) const {
    return static_cast<float>(now_us - sample_time_us_) * 0.001F;
  }

 private:
  Timer timer_;
  Microseconds sample_time_us_ = 0;
  Microseconds interval_us_ = 0;
  std::uint8_t alive_counter_ = 0;
  bool fresh_ = false;
  bool started_ = false;
};

}  // namespace steertwin::firmware
