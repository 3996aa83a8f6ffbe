#pragma once

#include "firmware_core/kit/identity.hpp"
#include "firmware_core/kit/supply.hpp"
#include "firmware_core/kit/watchdog.hpp"
#include "firmware_core/steering/peer_watch.hpp"
#include "firmware_core/steering/turn_signal.hpp"
#include "firmware_core/steering/wheel_control.hpp"
#include "firmware_core/telemetry/telemetry.hpp"
#include "firmware_core/ulc/ulc.hpp"

namespace steertwin::firmware {

/// The Dataspeed steering module, which also holds the ULC and reports on the car.
/// Constructing one is a power-up.
class SteeringModule {
 public:
  /// The part of `Config` that no block keeps, so that nothing is in RAM twice.
  struct OwnConfig {
    float command_timeout_ms = 100.0F;
    float report_period_ms = 20.0F;
    float override_torque_nm = 3.5F;
    float chime_ms = 1000.0F;
    float turn_signal_timeout_ms = 200.0F;

    float max_angle_deg = 520.0F;
    float default_rate_degps = 500.0F;
    float max_rate_degps = 1000.0F;
    bool has_torque_mode = true;
    float max_torque_command_nm = 5.0F;
    bool has_engage_gate = false;
    float gate_torque_nm = 1.5F;
    float gate_rate_degps = 50.0F;
    bool has_unknown_codes = false;
    /// It leaves out decisions in ticks that bring nothing new. That changes no result.
    bool naps = true;
  };

  struct Config : OwnConfig {
    WheelControl::Config wheel;
    Ulc::Config ulc;
    Telemetry::Config telemetry;
  };

  using Outputs = SteeringOutputs;

  SteeringModule(const Config& config, const KitConfig& kit);

  /// For the board's acceptance filter.
  static constexpr bool listens_to(std::uint32_t id) { return id < kLicenseId; }

  /// Takes bounded time. The outputs hold until the next call. `law` takes the place of the angle
  /// servo, and must be given in every tick or in none.
  const Outputs& tick(const ModuleInputs& inputs, AngleLaw* law = nullptr);
  [[nodiscard]] const Outputs& outputs() const { return outputs_; }

 private:
  /// What the decisions take from the analog inputs and from the car.
  struct Senses {
    bool driver_active = false;
    bool sensor_fault = false;
    bool supply_fault = false;
    bool vehicle_missing = false;
    std::uint16_t vehicle_gist = 0;

    bool operator==(const Senses&) const = default;
  };

  [[nodiscard]] bool all_routine(const ModuleInputs& inputs) const;
  void decide(const ModuleInputs& inputs);
  void receive(const ReceivedFrame& received);
  void accept(SteeringCommand command, Microseconds time_us);
  void overhear(const KitFrame& frame, Microseconds time_us);
  Cause run_ulc(const ModuleInputs& inputs);
  void supervise(const ModuleInputs& inputs);
  void warn(bool driver_override, Microseconds now_us);
  void show_warnings(Microseconds now_us);

  [[nodiscard]] const SteeringCommand& command() const {
    return ulc_steers_ ? ulc_command_ : host_command_;
  }
  [[nodiscard]] bool driver_active() const;
  [[nodiscard]] Cause kit_fault() const;
  [[nodiscard]] Cause fault(const VehicleData& vehicle) const;
  [[nodiscard]] Cause inhibit() const;
  [[nodiscard]] Cause gate(const VehicleData& vehicle) const;
  [[nodiscard]] SteeringReport report(const VehicleData& vehicle) const;

  OwnConfig config_;
  bool licensed_;
  SupplyRange supply_;
  TorqueInput torque_;
  VehicleInput vehicle_input_;
  Supervisor supervisor_;
  Watchdog watchdog_;
  PeerWatch peers_;
  WheelControl wheel_;
  Ulc ulc_;
  TurnSignal turn_signal_;
  Telemetry telemetry_;
  Identity identity_;
  Periodic report_timer_;
  Timer chime_;
  Timer alert_;
  /// The last full command, with its limits applied.
  SteeringCommand host_command_;
  SteeringCommand ulc_command_;
  bool ulc_steers_ = false;
  Senses senses_;
  std::uint32_t nap_ticks_ = 0;
  std::uint32_t napped_ticks_ = 0;
  std::uint32_t tripped_ticks_ = 0;
  Outputs outputs_;
};

}  // namespace steertwin::firmware
