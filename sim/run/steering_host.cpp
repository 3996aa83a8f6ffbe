#include "sim/run/steering_host.hpp"

#include <fmt/format.h>

namespace steertwin::sim {

Scenario cruising(const Scenario& base, double speed_mps, double angle_deg) {
  Scenario scenario;
  scenario.config = base.config;
  scenario.seed = base.seed;
  scenario.initial = {.speed_mps = speed_mps,
                      .gear = speed_mps < 0 ? Gear::reverse : Gear::drive,
                      .steering_angle_deg = angle_deg};
  return scenario;
}

AngleCommands::AngleCommands(bus::Platform platform) {
  const bus::Message& message = bus::message_of(platform, "SteeringCommand");
  angle_ = &message.signal("SCMD");
  rate_ = &message.signal("SVEL");
  enabling_ = {.id = message.id, .dlc = 8};
  message.signal("EN").encode(enabling_.payload, 1);
}

bus::Frame AngleCommands::frame(double angle_deg, double max_rate_degps) const {
  bus::Frame command = enabling_;
  angle_->encode(command.payload, angle_deg);
  rate_->encode(command.payload, max_rate_degps);
  return command;
}

std::optional<Interruption> first_interruption(const EventLog& events) {
  for (const EventLog::Entry& entry : events.entries()) {
    if (entry.event.transition != firmware::Transition::engaged) {
      return Interruption{entry.time,
                          fmt::format("{}: {}", EventLog::what(entry), events.cause(entry))};
    }
  }
  return std::nullopt;
}

}  // namespace steertwin::sim
