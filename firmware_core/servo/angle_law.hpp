#pragma once

#include "firmware_core/servo/angle_servo.hpp"

namespace steertwin::firmware {

/// A control law that stands in for `AngleServo`. The module still decides when it steers, and
/// limits its torque in size and in slew.
class AngleLaw {
 public:
  /// Called in each tick that steers to an angle. Returns a finite torque to show the EPAS.
  virtual float steer(const AngleServo::Measurements& measured,
                      const AngleServo::Demand& demand) = 0;

 protected:
  ~AngleLaw() = default;
};

}  // namespace steertwin::firmware
