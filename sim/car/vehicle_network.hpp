#pragma once

#include <vector>

#include "firmware_core/vehicle_data.hpp"
#include "sim/kernel/event_kernel.hpp"

namespace steertwin::sim {

/// The car's own CAN. It is proprietary, so it is modelled by its effect alone: samples come at a
/// period, and late.
class VehicleNetwork {
 public:
  struct Config {
    double period_ms = 10;
    double latency_ms = 5;

    [[nodiscard]] double oldest_sample_ms() const { return period_ms + latency_ms; }
  };

  struct Sample {
    Time arrival{};
    firmware::VehicleData data{};
  };

  enum class Health { sound, silent, frozen };

  /// The car has been awake for a while, so `first` is there from the start.
  VehicleNetwork(const Config& config, const firmware::VehicleData& first);

  [[nodiscard]] bool sample_due(Time now) const { return now >= next_sample_; }
  /// Call when a sample is due.
  void send(Time now, const firmware::VehicleData& data, Health health);

  /// Of the first sample that `latest` has not given yet; `kNever` if none is on its way.
  [[nodiscard]] Time next_arrival() const { return next_arrival_; }
  /// The last that was sent, whether or not it has arrived.
  [[nodiscard]] const Sample& newest() const { return ring_[newest_]; }

  /// The newest sample that has arrived by `now`. Time must not go backwards.
  const Sample& latest(Time now) {
    while (now >= next_arrival_) {
      take_next();
    }
    return ring_[arrived_];
  }

 private:
  void take_next();
  [[nodiscard]] std::size_t after(std::size_t index) const {
    return index + 1 == ring_.size() ? 0 : index + 1;
  }

  Time period_;
  Time latency_;
  Time next_sample_;
  Time next_arrival_ = kNever;
  std::vector<Sample> ring_;
  std::size_t arrived_ = 0;
  std::size_t newest_ = 0;
};

}  // namespace steertwin::sim
