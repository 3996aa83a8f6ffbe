#pragma once

#include <functional>
#include <memory>
#include <string_view>

#include "firmware_core/hardware.hpp"

namespace steertwin::sim {

/// A steering firmware that runs in place of the built-in one, behind the same hardware boundary.
/// It is given every frame on the bus and every tick.
class ForeignFirmware {
 public:
  ForeignFirmware() = default;
  ForeignFirmware(const ForeignFirmware&) = delete;
  ForeignFirmware& operator=(const ForeignFirmware&) = delete;
  virtual ~ForeignFirmware() = default;

  /// The frames that it sends must be valid ones.
  virtual void tick(const firmware::ModuleInputs& inputs) = 0;
  [[nodiscard]] virtual const firmware::SteeringOutputs& outputs() const = 0;
  /// Words the last tick's events of `Cause::foreign`. It may be empty.
  [[nodiscard]] virtual std::string_view cause() const = 0;
  /// One that goes on from the same state. Throws if the firmware cannot be copied.
  [[nodiscard]] virtual std::unique_ptr<ForeignFirmware> clone() const = 0;
};

/// Each call is a power-up. Runs on several threads may call it at once.
using FirmwareFactory = std::function<std::unique_ptr<ForeignFirmware>()>;

}  // namespace steertwin::sim
