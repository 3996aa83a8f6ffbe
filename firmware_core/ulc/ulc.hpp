#pragma once

#include "firmware_core/kit/kit_frame.hpp"
#include "firmware_core/ulc/pedal_link.hpp"

namespace steertwin::firmware {

/// The Universal Lat/Lon Controller: it follows a speed and a yaw rate or curvature, through the
/// other modules. The protocol is Dataspeed's; the control laws are our own.
class Ulc {
 public:
  struct Bounds {
    float lowest = 0.0F;
    float highest = 0.0F;
  };

  struct Config {
    float command_timeout_ms = 100.0F;
    float limits_timeout_ms = 1000.0F;
    float preemption_ms = 100.0F;
    Bounds speed_mps{-7.0F, 45.0F};
    Bounds accel_mps2{0.3F, 3.0F};
    Bounds decel_mps2{0.3F, 6.0F};
    Bounds lateral_mps2{1.0F, 12.75F};
    Bounds angular_radps2{0.5F, 5.1F};
    /// Against speed.
    std::array<Breakpoint, 5> default_accel_mps2{
        {{0.0F, 2.0F}, {10.0F, 1.6F}, {20.0F, 1.2F}, {30.0F, 0.9F}, {45.0F, 0.6F}}};
    float default_decel_mps2 = 1.5F;
    float default_lateral_mps2 = 4.0F;
    float default_angular_radps2 = 1.0F;
    SpeedControl::Config speed;
    YawControl::Config yaw;
  };

  /// What the rest of the kit is doing.
  struct Surroundings {
    bool overridden = false;
    /// Stops it, and afterwards STEER and PEDALS must rise again.
    Cause fault = Cause::none;
    bool host_steers = false;
  };

  /// What it asks of the steering module in this tick.
  struct Steering {
    bool active = false;
    Cause why_not = Cause::ulc_disabled;
    bool enable_rose = false;
    bool clear = false;
    bool chime = false;
    float angle_deg = 0.0F;
    float max_rate_degps = 0.0F;
  };

  Ulc(const Config& config, float max_angle_deg);

  void receive(const ReceivedFrame& received, const KitFrame& frame);

  /// Call in each tick that is not napped through, after the frames.
  const Steering& update(const ModuleInputs& inputs, const Surroundings& kit,
                         ModuleOutputs& outputs);

  /// Call before the frames, for ticks that were left out.
  void skip(std::uint32_t ticks) {
    cycle_.skip(ticks);
    link_.skip(ticks);
  }
  void limit(Nap& nap) const {
    nap.end_before(cycle_);
    nap.end_before(command_timer_);
    nap.end_before(shift_pause_);
    nap.forbid_if(timeout_was_unreported_ || steering_.clear);
    link_.limit(nap);
  }

 private:
  /// STEER or PEDALS.
  struct Enable {
    bool rose = false;
    bool needs_rise = false;
    bool active = false;
    bool preempted = false;

    void update(bool asked, Cause stop, bool faulty, bool host_in_control);
  };

  void watch_timeouts(Microseconds now_us);
  [[nodiscard]] bool timed_out() const { return timeout_unreported_ || !command_timer_.running(); }
  [[nodiscard]] Cause reason_to_stop(const Surroundings& kit) const;
  void run_cycle(const VehicleData& vehicle, bool driving);
  void run_pedals(const ModuleInputs& inputs, bool was_active, Cause stop, ModuleOutputs& outputs);
  void send_clear(const ModuleInputs& inputs, const Surroundings& kit, Outbox& outbox);
  [[nodiscard]] UlcLimits limits_at(float speed_mps) const;
  [[nodiscard]] float target_mps(const VehicleData& vehicle) const;
  [[nodiscard]] Gear gear_to_request(const VehicleData& vehicle) const;
  [[nodiscard]] UlcReport report(const VehicleData& vehicle, bool overridden) const;

  Config config_;
  SpeedControl speed_;
  YawControl yaw_;
  PedalLink link_;
  Periodic cycle_;
  Timer command_timer_;
  Timer limits_timer_;
  Timer shift_pause_{100.0F};
  Timer clear_pause_{19.0F};
  UlcCommand command_;
  UlcLimits limits_;
  SpeedControl::Pedals pedals_;
  Enable steer_;
  Enable drive_;
  Steering steering_;
  bool timeout_unreported_ = false;
  bool timeout_was_unreported_ = false;
  bool clear_requested_ = false;
  bool command_changed_ = false;
  /// It is not stopping for a shift, or for want of one.
  bool follows_command_ = false;
  bool started_ = false;
};

}  // namespace steertwin::firmware
