#pragma once

#include "firmware_core/kit/identity.hpp"
#include "firmware_core/kit/kit_frame.hpp"
#include "firmware_core/kit/supply.hpp"
#include "firmware_core/kit/vehicle_input.hpp"

namespace steertwin::firmware {

constexpr CanFrame gear_command(Gear gear, bool clear) {
  return {.id = command_id(Module::shifter),
          .dlc = 1,
          .payload = put_bits(static_cast<int>(gear), 0, 3) | put_flag(clear, 7)};
}

/// The shifter module. It has no EN: each command is one request. Constructing one is a power-up.
class ShifterModule {
 public:
  struct Config {
    float report_period_ms = 50.0F;
    float max_shift_speed_mps = 0.5F;
    float reject_shown_ms = 500.0F;
    /// A rotary knob can neither select low nor leave park.
    bool rotary = false;
  };

  struct Outputs : ModuleOutputs {
    /// For one tick, the gear to ask the car for.
    Gear request = Gear::none;
  };

  ShifterModule(const Config& config, const KitConfig& kit);

  /// For the board's acceptance filter.
  static constexpr bool listens_to(std::uint32_t id) {
    return (id <= 0x065 && id % 2 == 1) || id == command_id(Module::shifter) || id >= kLicenseId;
  }
  /// For a board that naps. The peers' reports matter only to a command.
  static constexpr bool wakes_for(const CanFrame& frame) {
    return frame.id >= command_id(Module::shifter);
  }
  static constexpr std::uint32_t gist(const VehicleData& vehicle) { return vehicle.alive_counter; }

  /// Takes bounded time. The outputs hold until the next call.
  const Outputs& tick(const ModuleInputs& inputs);
  [[nodiscard]] const Outputs& outputs() const { return outputs_; }

 private:
  /// As REJECT numbers them.
  enum class Reject : std::uint8_t {
    none,
    in_progress,
    driver_override,
    rotary_low,
    rotary_park,
    car
  };

  struct Refusal {
    Reject code = Reject::none;
    Cause cause = Cause::none;
  };

  void watch_lever(const VehicleData& vehicle);
  void take_command(std::uint64_t payload, const ModuleInputs& inputs);
  [[nodiscard]] Refusal refusal_of(Gear gear, const ModuleInputs& inputs) const;
  [[nodiscard]] bool car_allows(Gear gear, const VehicleData& vehicle) const;
  [[nodiscard]] CanFrame report(const VehicleData& vehicle) const;

  Config config_;
  bool licensed_;
  SupplyRange supply_;
  VehicleInput vehicle_;
  PeerFlags peers_;
  Identity identity_;
  Periodic report_timer_;
  Timer reject_timer_;
  /// Runs until the car's network can show the shift that was just asked for.
  Timer request_timer_{60.0F};
  Reject reject_ = Reject::none;
  Gear accepted_ = Gear::none;
  std::uint8_t lever_moves_ = 0;
  bool overridden_ = false;
  bool started_ = false;
  Outputs outputs_;
};

}  // namespace steertwin::firmware
