#include "sim/rig/gateway.hpp"

#include <cmath>

#include "models/numerics.hpp"

namespace steertwin::sim {
namespace {

bus::Frame empty_frame_of(const bus::Message& message) {
  return {.id = message.id, .dlc = static_cast<std::uint8_t>(message.dlc)};
}

}  // namespace

Gateway::Gateway(const RigConfig& config, bus::NodeId node)
    : node_{node},
      angle_{&bus::message_of(config.platform, "SteeringAngle")},
      wheel_speed_{&bus::message_of(config.platform, "WheelSpeed")},
      wheel_radius_m_{config.plant.vehicle.wheel_radius_m} {}

void Gateway::forward(VehicleNetwork& network, Time now, bus::CanBus& bus) {
  const auto& [arrival, vehicle] = network.latest(now);
  forwarded_ = arrival;

  bus::Frame angle = empty_frame_of(*angle_);
  angle_->signals.front().bits.write(angle.payload, vehicle.steering_angle_decideg);
  bus.submit(node_, angle, now);
  if (now >= wheel_speed_due_) {
    bus.submit(node_, wheel_speed_frame(vehicle), now);
    const Time period = wheel_speed_->period;
    wheel_speed_due_ += period * (1 + (now - wheel_speed_due_) / period);
  }
}

bus::Frame Gateway::wheel_speed_frame(const firmware::VehicleData& vehicle) const {
  using enum firmware::CarSignal;
  constexpr std::array kWheels{wheel_speed_fl, wheel_speed_fr, wheel_speed_rl, wheel_speed_rr};
  bus::Frame frame = empty_frame_of(*wheel_speed_);
  for (std::size_t wheel = 0; wheel < kWheels.size(); ++wheel) {
    const double speed_mps = std::abs(vehicle[kWheels[wheel]]) * wheel_radius_m_;
    wheel_speed_->signals[wheel].encode(frame.payload, speed_mps / models::kMpsPerMph);
  }
  return frame;
}

}  // namespace steertwin::sim
