#include "firmware_core/steering/wheel_control.hpp"

namespace steertwin::firmware {
namespace {

/// A lower override threshold calls for a gentler servo, or the wheel's own inertia would trip it.
AngleServo::Config within_threshold(AngleServo::Config servo, float override_torque_nm) {
  constexpr float kInertialShare = 0.6F;
  const float affordable_degps2 =
      kInertialShare * override_torque_nm / servo.calibration.wheel_inertia_nm_per_degps2;
  servo.trajectory.max_accel_degps2 =
      std::min(servo.trajectory.max_accel_degps2, affordable_degps2);
  return servo;
}

}  // namespace

WheelControl::WheelControl(const Config& config, float override_torque_nm)
    : max_spoof_nm_{config.max_spoof_nm},
      angle_step_nm_{config.angle_slew_nm_per_s * kTickS},
      torque_step_nm_{config.torque_slew_nm_per_s * kTickS},
      delay_{config.delay},
      servo_{within_threshold(config.servo, override_torque_nm)} {}

ChannelCodes WheelControl::update(const SteeringCommand* command, const ModuleInputs& inputs,
                                  const TorqueInput& torque, const VehicleInput& vehicle_input,
                                  AngleLaw* law) {
  const AngleServo::Measurements measured{.column_torque_nm = torque.latest_nm(),
                                          .epas_input_nm = epas_input_nm_,
                                          .angle_deg = inputs.vehicle->steering_angle_deg(),
                                          .speed_mps = inputs.vehicle->speed_mps(),
                                          .yaw_rate_radps = (*inputs.vehicle)[CarSignal::yaw_rate],
                                          .sample_interval_ms = vehicle_input.interval_ms(),
                                          .sample_age_ms = vehicle_input.age_ms(inputs.now_us)};
  servo_.observe(measured);
  if (vehicle_input.missing()) {
    servo_.restart();
  }
  if (command == nullptr) {
    // The DACs shadow the sensor, so that the EPAS sees no jump when the relay closes.
    delay_.stand_by();
    servo_.stand_by();
    epas_input_nm_ = torque.latest_nm();
    return inputs.adc;
  }

  float wanted_nm = command->setpoint;
  if (command->torque_mode) {
    delay_.stand_by();
    servo_.stand_by();
  } else {
    const AngleServo::Demand demand{
        .angle_deg = delay_.update(command->setpoint, measured.angle_deg),
        .max_rate_degps = command->max_rate_degps,
        .resist_driver = command->request.ignore_driver};
    wanted_nm = law != nullptr ? law->steer(measured, demand) : servo_.steer(demand);
  }
  epas_input_nm_ = move_toward(epas_input_nm_, limit(wanted_nm, max_spoof_nm_),
                               command->torque_mode ? torque_step_nm_ : angle_step_nm_);
  return torque_signal::codes(epas_input_nm_);
}

}  // namespace steertwin::firmware
