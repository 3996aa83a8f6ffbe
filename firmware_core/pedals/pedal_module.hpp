#pragma once

#include "firmware_core/kit/identity.hpp"
#include "firmware_core/kit/supply.hpp"
#include "firmware_core/kit/watchdog.hpp"
#include "firmware_core/pedals/pedal_arbiter.hpp"
#include "firmware_core/pedals/pedal_codec.hpp"

namespace steertwin::firmware {

/// The brake module or the throttle module. Constructing one is a power-up.
class PedalModule {
 public:
  /// The driver's input is in Nm for the brake, and a share of the travel for the throttle. The
  /// demand is in m/s^2 for the brake, and a share of the travel for the throttle.
  struct Config {
    Module module = Module::brake;
    float command_timeout_ms = 100.0F;
    float report_period_ms = 20.0F;
    float input_at_full_travel = 8000.0F;
    float driver_threshold = 50.0F;
    float driver_delay_ms = 20.0F;
    float override_threshold = 200.0F;
    float override_delay_ms = 100.0F;
    float max_demand = 10.0F;
    /// Some cars' brake controllers give less above a certain speed.
    float max_demand_at_speed = 10.0F;
    float reduced_above_mps = 50.0F / 3.6F;
  };

  struct Outputs : ModuleOutputs {
    /// The module is acting on the car. The board must drop this by itself if ticks stop.
    bool active = false;
    /// The car takes the greater of this and the driver's pedal.
    float demand = 0.0F;
  };

  PedalModule(const Config& config, const KitConfig& kit);

  /// For the board's acceptance filter.
  static constexpr bool listens_to(std::uint32_t id) { return id <= 0x065 || id >= kLicenseId; }
  /// For a board that naps.
  [[nodiscard]] bool wakes_for(const CanFrame& frame) const {
    // A repeated command only holds off the timeout, which goes by the time of its arrival.
    const bool repeats = supervisor_.engaged() && frame.payload == command_payload_;
    return (frame.id == command_id(config_.module) && !repeats) ||
           !watchdog_.is_routine(KitFrame{frame});
  }
  [[nodiscard]] std::uint32_t gist(const VehicleData& vehicle) const {
    return Watchdog::gist(vehicle) | (is_fast(vehicle) ? 4U : 0U);
  }

  /// Takes bounded time. The outputs hold until the next call.
  const Outputs& tick(const ModuleInputs& inputs);
  [[nodiscard]] const Outputs& outputs() const { return outputs_; }

 private:
  [[nodiscard]] bool is_brake() const { return config_.module == Module::brake; }
  [[nodiscard]] bool is_fast(const VehicleData& vehicle) const {
    return std::abs(vehicle.speed_mps()) > config_.reduced_above_mps;
  }
  void read_pedal(ChannelCodes adc);
  void receive(const ReceivedFrame& received);
  void accept(const PedalCommand& command, Microseconds time_us);
  [[nodiscard]] Supervisor::Conditions conditions() const;
  void actuate(const VehicleData& vehicle);
  [[nodiscard]] PedalReport report() const;
  [[nodiscard]] std::uint32_t nap_ticks(Microseconds now_us) const;

  Config config_;
  bool licensed_;
  float watchdog_decel_mps2_;
  SupplyRange supply_;
  ChannelPair sensor_;
  OnDelay driver_;
  OnDelay override_;
  PedalArbiter arbiter_;
  Supervisor supervisor_;
  Watchdog watchdog_;
  Identity identity_;
  Periodic report_timer_;
  std::uint64_t command_payload_ = 0;
  float input_ = 0.0F;
  float wanted_ = 0.0F;
  PedalCommandType command_type_ = PedalCommandType::none;
  bool commanded_by_ulc_ = false;
  bool supply_fault_ = false;
  bool other_pedal_pressed_ = false;
  /// The driver has used a pedal since the watchdog tripped.
  bool driver_took_over_ = false;
  bool watchdog_braking_ = false;
  Outputs outputs_;
};

}  // namespace steertwin::firmware
