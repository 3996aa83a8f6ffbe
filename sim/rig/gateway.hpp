#pragma once

#include "bus/can_bus.hpp"
#include "sim/rig/rig_config.hpp"

namespace steertwin::sim {

/// OSCC's gateway. It republishes the car's steering angle and wheel speeds as they arrive.
class Gateway {
 public:
  Gateway(const RigConfig& config, bus::NodeId node);

  /// Call after each sample that the car sends, and after `forward`.
  [[nodiscard]] Time next_event(VehicleNetwork& network, Time now) const {
    return network.latest(now).arrival != forwarded_ ? now : network.next_arrival();
  }
  void forward(VehicleNetwork& network, Time now, bus::CanBus& bus);

 private:
  [[nodiscard]] bus::Frame wheel_speed_frame(const firmware::VehicleData& vehicle) const;

  bus::NodeId node_;
  const bus::Message* angle_;
  const bus::Message* wheel_speed_;
  double wheel_radius_m_;
  /// The arrival of the last sample.
  Time forwarded_ = kNever;
  Time wheel_speed_due_{};
};

}  // namespace steertwin::sim
