#pragma once

#include <optional>

#include "firmware_core/steering/steering_module.hpp"

namespace steertwin::mcu {

struct ServoCall {
  firmware::AngleServo::Measurements measured;
  firmware::AngleServo::Demand demand;

  /// All that the servo does in a tick.
  float make_on(firmware::AngleServo& servo) const {
    servo.observe(measured);
    return servo.steer(demand);
  }
};

/// Finds what a module's servo is given, so that the servo can be measured alone. A second module
/// runs beside the first, with a law that shows the EPAS whatever the first one did.
class ServoTap final : public firmware::AngleLaw {
 public:
  ServoTap(const firmware::SteeringModule::Config& config, const firmware::KitConfig& kit)
      : second_{config, kit} {}

  /// Takes each tick of the first module. Empty if that did not steer to an angle.
  std::optional<ServoCall> follow(const firmware::ModuleInputs& inputs,
                                  const firmware::SteeringOutputs& outputs) {
    call_.reset();
    shown_nm_ = firmware::torque_signal::torque_nm(outputs.dac);
    second_.tick(inputs, this);
    return call_;
  }

  float steer(const firmware::AngleServo::Measurements& measured,
              const firmware::AngleServo::Demand& demand) override {
    call_ = {measured, demand};
    return shown_nm_;
  }

 private:
  firmware::SteeringModule second_;
  std::optional<ServoCall> call_;
  float shown_nm_ = 0.0F;
};

}  // namespace steertwin::mcu
