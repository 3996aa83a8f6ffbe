#pragma once

#include "firmware_core/steering/steering_module.hpp"
#include "sim/controller/controller.hpp"
#include "sim/rig/modules/cloned.hpp"

namespace steertwin::sim {

/// The Dataspeed steering module, with a user's controller in place of its angle servo.
class ControlledModule {
 public:
  using Outputs = firmware::SteeringOutputs;

  ControlledModule(const firmware::SteeringModule& module, std::unique_ptr<Controller> controller)
      : module_{module}, controller_{std::move(controller)} {}

  static bool listens_to(std::uint32_t id) { return firmware::SteeringModule::listens_to(id); }

  /// Throws `ControllerFailure`.
  [[gnu::noinline]] const Outputs& tick(const firmware::ModuleInputs& inputs);
  [[nodiscard]] const Outputs& outputs() const { return module_.outputs(); }

 private:
  firmware::SteeringModule module_;
  Cloned<Controller> controller_;
  std::int64_t engaged_ticks_ = 0;
};

}  // namespace steertwin::sim
