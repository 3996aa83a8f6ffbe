#pragma once

#include "firmware_core/kit/vehicle_input.hpp"
#include "firmware_core/servo/angle_law.hpp"
#include "firmware_core/steering/command_delay.hpp"
#include "firmware_core/steering/steering_codec.hpp"
#include "firmware_core/steering/torque_input.hpp"

namespace steertwin::firmware {

/// Chooses the signal that the EPAS is given: the sensor's own, a commanded torque, or the servo's.
class WheelControl {
 public:
  struct Config {
    float max_spoof_nm = 7.5F;
    float angle_slew_nm_per_s = 400.0F;
    /// About as fast as a hand. A step would whip the wheel, and its inertia read as an override.
    float torque_slew_nm_per_s = 20.0F;
    CommandDelay::Config delay;
    AngleServo::Config servo;
  };

  WheelControl(const Config& config, float override_torque_nm);

  /// Call once a tick. `command` is null while disengaged, and `law` for the built-in servo.
  /// Returns the DACs' codes.
  ChannelCodes update(const SteeringCommand* command, const ModuleInputs& inputs,
                      const TorqueInput& torque, const VehicleInput& vehicle_input, AngleLaw* law);

 private:
  float max_spoof_nm_;
  float angle_step_nm_;
  float torque_step_nm_;
  CommandDelay delay_;
  AngleServo servo_;
  float epas_input_nm_ = 0.0F;
};

}  // namespace steertwin::firmware
