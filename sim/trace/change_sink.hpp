#pragma once

#include <cstddef>

#include "bus/frame.hpp"
#include "sim/catalog/plant_signals.hpp"

namespace steertwin::sim {

/// Takes all that happens in a run at its own instant, and so misses nothing between two rows.
class ChangeSink {
 public:
  ChangeSink() = default;
  ChangeSink(const ChangeSink&) = delete;
  ChangeSink& operator=(const ChangeSink&) = delete;
  virtual ~ChangeSink() = default;

  /// Comes with each step of the plant.
  virtual void on_plant(bus::Time time, const PlantValues& values) = 0;
  /// The first and each new value of any other signal that is not on the bus, by its place in
  /// `signals_of`.
  virtual void on_change(bus::Time time, std::size_t signal, double value) = 0;
  virtual void on_frame(const bus::TimedFrame& timed) = 0;
  /// Comes ten times a second, with how long the bus has been busy since the start.
  virtual void on_bus_busy(bus::Time time, bus::Time busy) = 0;
};

}  // namespace steertwin::sim
