#pragma once

#include <functional>
#include <memory>
#include <stdexcept>

#include "firmware_core/port/steertwin_controller.h"

namespace steertwin::sim {

/// A user's control law, as steertwin_controller.h describes it.
class Controller {
 public:
  using Inputs = steertwin_controller_inputs;

  Controller() = default;
  Controller(const Controller&) = delete;
  Controller& operator=(const Controller&) = delete;
  virtual ~Controller() = default;

  /// May throw a `std::exception` whose text reads as a sentence about the controller.
  virtual double step(const Inputs& inputs) = 0;
  /// One that goes on from the same state. Throws `InputError` if it cannot be copied.
  [[nodiscard]] virtual std::unique_ptr<Controller> clone() const = 0;
};

/// Each call is a power-up. Runs on several threads may call it at once.
using ControllerFactory = std::function<std::unique_ptr<Controller>()>;

/// A controller threw, or gave no finite torque. That ends its run, and fails it.
class ControllerFailure : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

}  // namespace steertwin::sim
