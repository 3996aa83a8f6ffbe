#include "sim/controller/controlled_module.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <optional>
#include <string>

namespace steertwin::sim {
namespace {

using firmware::AngleServo;

/// One tick's call of the controller. No exception may pass through the firmware, so a failure
/// waits here until the tick is over.
class Call final : public firmware::AngleLaw {
 public:
  Call(Controller& controller, const firmware::VehicleData& vehicle, double engaged_s)
      : controller_{&controller}, vehicle_{&vehicle}, engaged_s_{engaged_s} {}

  float steer(const AngleServo::Measurements& measured, const AngleServo::Demand& demand) override {
    made = true;
    try {
      const double torque_nm = controller_->step(inputs_of(measured, demand));
      if (std::isfinite(torque_nm)) {
        constexpr double kLargest = std::numeric_limits<float>::max();
        return static_cast<float>(std::clamp(torque_nm, -kLargest, kLargest));
      }
      failure = fmt::format("the controller returned {}",
                            std::isnan(torque_nm) ? "NaN" : "an infinite torque");
    } catch (const std::exception& error) {
      failure = error.what();
    }
    return 0;
  }

  bool made = false;
  std::optional<std::string> failure;

 private:
  [[nodiscard]] Controller::Inputs inputs_of(const AngleServo::Measurements& measured,
                                             const AngleServo::Demand& demand) const {
    return {.size = sizeof(Controller::Inputs),
            .ignore_driver = demand.resist_driver ? 1U : 0U,
            .engaged_s = engaged_s_,
            .command_deg = demand.angle_deg,
            .max_rate_degps = demand.max_rate_degps,
            .angle_deg = vehicle_->steering_angle_decideg / 10.0,
            .rate_degps = static_cast<double>(vehicle_->steering_rate_degps),
            .speed_mps = measured.speed_mps,
            .yaw_rate_radps = measured.yaw_rate_radps,
            .sample_age_s = measured.sample_age_ms / 1000.0,
            .column_torque_nm = measured.column_torque_nm,
            .applied_torque_nm = measured.epas_input_nm};
  }

  Controller* controller_;
  const firmware::VehicleData* vehicle_;
  double engaged_s_;
};

}  // namespace

const ControlledModule::Outputs& ControlledModule::tick(const firmware::ModuleInputs& inputs) {
  Call call{*controller_, *inputs.vehicle,
            static_cast<double>(engaged_ticks_) * STEERTWIN_CONTROLLER_PERIOD_S};
  module_.tick(inputs, &call);
  if (call.failure) {
    throw ControllerFailure{*call.failure};
  }
  engaged_ticks_ = call.made ? engaged_ticks_ + 1 : 0;
  return outputs();
}

}  // namespace steertwin::sim
