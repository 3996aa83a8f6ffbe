#pragma once

#include "firmware_core/blocks/filters.hpp"
#include "firmware_core/blocks/timers.hpp"
#include "firmware_core/oscc/oscc_codec.hpp"

namespace steertwin::firmware {

/// OSCC's steering module. It has no servo: the host's commands go straight to the DACs.
/// Constructing one is a power-up.
class OsccModule {
 public:
  struct Config {
    OsccProtocol protocol;
    bool times_out = true;
    float command_timeout_ms = 250.0F;
    float report_period_ms = 20.0F;
    /// Of the difference between the channels, in 12-bit counts.
    std::uint16_t override_counts = 1600;
    float override_filter_ms = 25.0F;
    float sensor_fault_ms = 100.0F;
    ChannelCodes min_codes{738, 656};
    ChannelCodes max_codes{3440, 3358};
    /// Without it, the relay switches on whatever the DACs hold. That shows what it is for.
    bool hands_over = true;
  };

  using Outputs = SteeringOutputs;

  explicit OsccModule(const Config& config);

  /// For the board's acceptance filter.
  static constexpr bool listens_to(std::uint32_t id) { return id <= 0xFF; }

  /// Takes bounded time. The outputs hold until the next call.
  const Outputs& tick(const ModuleInputs& inputs);
  [[nodiscard]] const Outputs& outputs() const { return outputs_; }

 private:
  void read_sensor(ChannelCodes adc);
  void receive(const ReceivedFrame& received);
  void enable(Microseconds time_us);
  void disable(Cause cause);
  /// Lets go, and tells the other modules to.
  void raise_fault(Cause cause);
  void watch_timeout(Microseconds now_us);
  void drive_pins();

  [[nodiscard]] bool driver_active() const {
    return difference_counts_.value() > static_cast<float>(config_.override_counts);
  }

  Config config_;
  Periodic report_timer_;
  Timer command_timer_;
  LowPass difference_counts_;
  OnDelay disconnected_;
  /// The latest sample, in 12-bit counts.
  ChannelCodes sensor_{};
  bool reads_zero_ = false;
  /// What the DACs are to hold while it is enabled.
  ChannelCodes wanted_{};
  OsccStatus status_;
  /// A flag stands until a report has carried it. Assist returns at once after an override, and
  /// can take the torque away sooner than that.
  bool fault_unreported_ = false;
  /// A host that repeats a refused enable gets one event, not one for each frame.
  bool refusal_logged_ = false;
  Outputs outputs_;
};

}  // namespace steertwin::firmware
