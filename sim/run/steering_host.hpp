#pragma once

#include <optional>

#include "sim/rig/event_log.hpp"
#include "sim/scenario/scenario.hpp"

// What the experiments that steer a Dataspeed module to an angle have in common.
namespace steertwin::sim {

/// The configuration and the seed of `base`, in a steady turn and with no timeline.
[[nodiscard]] Scenario cruising(const Scenario& base, double speed_mps, double angle_deg = 0);

/// Encodes SteeringCommand, with EN set.
class AngleCommands {
 public:
  explicit AngleCommands(bus::Platform platform);

  /// A rate of 0 is the default one.
  [[nodiscard]] bus::Frame frame(double angle_deg, double max_rate_degps) const;
  [[nodiscard]] double angle_deg_in(const bus::Frame& frame) const {
    return angle_->decode(frame.payload);
  }

 private:
  const bus::Signal* angle_;
  const bus::Signal* rate_;
  bus::Frame enabling_;
};

struct Interruption {
  Time time{};
  std::string text;
};

/// The first event that is not an engagement.
[[nodiscard]] std::optional<Interruption> first_interruption(const EventLog& events);

}  // namespace steertwin::sim
