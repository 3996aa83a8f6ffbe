#pragma once

#include <algorithm>

#include "models/numerics.hpp"

namespace steertwin::models {

/// A tensed pair of arms, referred to the steering wheel.
struct DriverParameters {
  double arm_stiffness_nm_per_rad = 60;
  double arm_damping_nms_per_rad = 1.5;
  double arm_inertia_kgm2 = 0.1;
  double arm_strength_nm = 30;
};

struct DriverInputs {
  /// Applied at the rim, whatever the grip.
  double torque_nm = 0;
  /// The angle that the arms pull toward.
  double angle_deg = 0;
  /// From 0, hands off, to 1, tensed.
  double grip = 0;

  [[nodiscard]] bool hands_on() const { return torque_nm != 0 || grip > 0; }
};

/// What the driver adds to the wheel at one instant.
struct Hands {
  double torque_nm = 0;
  double damping_nms_per_rad = 0;
  double inertia_kgm2 = 0;
};

inline Hands hands_on_wheel(const DriverParameters& driver, const DriverInputs& inputs,
                            double wheel_angle_rad) {
  if (inputs.grip == 0) [[likely]] {
    return {.torque_nm = inputs.torque_nm};
  }
  const double pull_rad = inputs.angle_deg * kRadPerDeg - wheel_angle_rad;
  const double pull_nm = std::clamp(driver.arm_stiffness_nm_per_rad * pull_rad,
                                    -driver.arm_strength_nm, driver.arm_strength_nm);
  return {.torque_nm = inputs.torque_nm + inputs.grip * pull_nm,
          .damping_nms_per_rad = inputs.grip * driver.arm_damping_nms_per_rad,
          .inertia_kgm2 = inputs.grip * driver.arm_inertia_kgm2};
}

}  // namespace steertwin::models
