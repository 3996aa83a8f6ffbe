#pragma once

#include "models/steering/angle_calibration.hpp"
#include "sim/car/active_faults.hpp"
#include "sim/car/instruments.hpp"
#include "sim/car/vehicle_network.hpp"
#include "sim/rig/rig_config.hpp"

namespace steertwin::sim {

/// All that the modules are fitted to: the plant, its driver and road, its sensors and its supply.
class Car {
 public:
  /// What the pedal modules ask of it. Each is empty while its module leaves the pedal alone.
  struct PedalDemands {
    std::optional<double> decel_mps2;
    std::optional<double> throttle;
  };

  Car(const RigConfig& config, const InitialState& initial, std::uint64_t seed);

  void set_input(const action::SetInput& action, Time now);
  void set_fault(const action::SetFault& action, Time now);
  void request_gear(models::Gear gear) {
    plant_.powertrain().select(state_.longitudinal.powertrain, gear);
  }

  /// In place of what the forces along the car would give.
  void impose_speed(double speed_mps) { state_.longitudinal.speed_mps = speed_mps; }

  /// What the steering module shows the EPAS, while its relay is closed.
  void spoof(const models::ChannelVolts& volts) { spoofed_ = volts; }
  void stop_spoofing() { spoofed_.reset(); }
  void set_pedals(const PedalDemands& demands) {
    pedal_demands_ = demands;
    pedals_stale_ = true;
  }

  /// Call every millisecond, from 0. It steps the plant up to `now` on the inputs latched a step
  /// ago, so that nothing acts before it happens, and then latches the next.
  void step(Time now);

  /// The plant has lost all sense. It stops there, long before it could overflow.
  [[nodiscard]] bool diverged() const { return diverged_; }
  /// Goes up whenever the supply, a pedal's sensor or a disturbance may have changed.
  [[nodiscard]] std::uint64_t version() const { return version_; }

  [[nodiscard]] const models::Plant& plant() const { return plant_; }
  [[nodiscard]] const models::Plant::State& state() const { return state_; }
  [[nodiscard]] const models::Plant::Inputs& latched() const { return latched_; }
  [[nodiscard]] const InputBank& inputs() const { return inputs_; }
  [[nodiscard]] const ActiveFaults& faults() const { return faults_; }
  [[nodiscard]] VehicleNetwork& network() { return network_; }
  [[nodiscard]] double column_torque_nm() const { return plant_.column_torque_nm(state_); }
  [[nodiscard]] const models::ChannelVolts& sensor_volts(bus::Module module) const {
    return sensor_volts_[bus::index_of(module)];
  }
  [[nodiscard]] double odometer_km() const { return instruments_.odometer_km(state_); }
  [[nodiscard]] double supply_v() const { return supply_v_; }
  /// The modules have enough voltage, and the ignition is on.
  [[nodiscard]] bool modules_powered() const { return modules_powered_; }
  [[nodiscard]] bool rack_disturbed() const { return rack_disturbed_; }
  [[nodiscard]] bool calibration_lost() const { return calibration_.lost(); }

 private:
  void step_plant();
  void latch_steering(Time now);
  [[gnu::noinline]] void latch_slow_inputs(Time now);
  void latch_pedals();
  [[gnu::noinline]] const firmware::VehicleData& sample(Time now);

  models::Plant plant_;
  models::Plant::State state_;
  models::Plant::Inputs latched_;
  std::optional<models::ChannelVolts> spoofed_;
  PedalDemands pedal_demands_;
  InputBank inputs_;
  ActiveFaults faults_;
  models::AngleCalibration calibration_;
  Random torque_noise_;
  Random fault_noise_;
  std::array<models::ChannelVolts, bus::kModules.size()> sensor_volts_{};
  RigConfig::Supply supply_;
  double supply_v_;
  std::uint64_t latched_version_ = 0;
  std::uint64_t version_ = 0;
  std::uint8_t lever_moves_ = 0;
  bool slow_inputs_stale_ = true;
  bool pedals_stale_ = true;
  bool ignition_on_ = true;
  bool modules_powered_ = true;
  bool rack_disturbed_ = false;
  bool shifting_ = false;
  bool diverged_ = false;
  // Last, because the first sample needs all of the above.
  Instruments instruments_;
  VehicleNetwork network_;
};

}  // namespace steertwin::sim
