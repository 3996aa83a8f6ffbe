#pragma once

#include <array>
#include <limits>
#include <span>

#include "models/steering/torque_sensor.hpp"
#include "sim/catalog/faults.hpp"
#include "sim/kernel/event_kernel.hpp"
#include "sim/kernel/random.hpp"

namespace steertwin::sim {

/// A fault that is in force.
struct ActiveFault {
  Fault fault;
  Time since{};
  /// For a stuck sensor, the voltage that it had.
  double stuck_v = 0;
};

/// The faults that are in force, and what they add up to.
class ActiveFaults {
 public:
  struct Effects {
    std::array<bool, bus::kModules.size()> sensor_faulted{};
    /// A fault on the torque sensor that can pass for a true reading.
    bool torque_sensor_misleading = false;
    std::array<bool, bus::kModules.size()> hung{};
    std::array<bool, bus::kModules.size()> in_reset{};
    std::array<bool, kNodeCount> cut_off{};
    double max_supply_v = std::numeric_limits<double>::infinity();
    bool ignition_off = false;
    bool calibration_lost = false;
    bool vehicle_bus_silent = false;
    bool vehicle_bus_frozen = false;
    double road_torque_nm = 0;
  };

  void begin(const ActiveFault& fault);
  void end(std::size_t handle);

  [[nodiscard]] std::span<const ActiveFault> all() const { return {faults_.data(), count_}; }
  [[nodiscard]] const Effects& effects() const { return effects_; }

  /// Adds what the faults do to one module's sensor at this instant.
  [[gnu::noinline]] void disturb(bus::Module module, Time now, Random& random,
                                 models::SensorDisturbance& sensor) const;

 private:
  void sum_up();

  std::array<ActiveFault, kMaxActiveFaults> faults_{};
  std::size_t count_ = 0;
  Effects effects_;
};

}  // namespace steertwin::sim
