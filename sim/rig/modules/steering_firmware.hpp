#pragma once

#include <variant>

#include "sim/controller/controlled_module.hpp"
#include "sim/rig/rig_config.hpp"

namespace steertwin::sim {

/// Whichever firmware the steering module runs. Constructing one is a power-up.
class SteeringFirmware {
 public:
  struct Config {
    bool is_oscc = false;
    firmware::SteeringModule::Config dataspeed;
    firmware::OsccModule::Config oscc;
    FirmwareFactory foreign;
    ControllerFactory controller;
  };
  using Outputs = firmware::SteeringOutputs;

  [[nodiscard]] static Config config_in(const RigConfig& config);

  SteeringFirmware(const Config& config, const firmware::KitConfig& kit);

  [[nodiscard]] bool listens_to(std::uint32_t id) const {
    return std::visit([id](const auto& chosen) { return chosen.listens_to(id); }, firmware_);
  }
  const Outputs& tick(const firmware::ModuleInputs& inputs) {
    return std::visit([&](auto& chosen) -> const Outputs& { return chosen.tick(inputs); },
                      firmware_);
  }
  [[nodiscard]] const Outputs& outputs() const {
    return std::visit([](const auto& chosen) -> const Outputs& { return chosen.outputs(); },
                      firmware_);
  }
  /// Words the last tick's events of `Cause::foreign`.
  [[nodiscard]] std::string_view foreign_cause() const;

 private:
  class Foreign {
   public:
    explicit Foreign(std::unique_ptr<ForeignFirmware> instance) : instance_{std::move(instance)} {}

    static bool listens_to(std::uint32_t /*id*/) { return true; }
    const Outputs& tick(const firmware::ModuleInputs& inputs) {
      instance_->tick(inputs);
      return outputs();
    }
    [[nodiscard]] const Outputs& outputs() const { return instance_->outputs(); }
    [[nodiscard]] std::string_view cause() const { return instance_->cause(); }

   private:
    Cloned<ForeignFirmware> instance_;
  };
  using Choice =
      std::variant<firmware::SteeringModule, firmware::OsccModule, ControlledModule, Foreign>;

  static Choice choose(const Config& config, const firmware::KitConfig& kit);

  Choice firmware_;
};

}  // namespace steertwin::sim
