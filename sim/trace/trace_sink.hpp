#pragma once

#include <span>
#include <string_view>

#include "bus/frame.hpp"

namespace steertwin::sim {

/// Takes a run's traces as they happen, so that no run holds them in memory.
class TraceSink {
 public:
  TraceSink() = default;
  TraceSink(const TraceSink&) = delete;
  TraceSink& operator=(const TraceSink&) = delete;
  virtual ~TraceSink() = default;

  /// Comes once, first.
  virtual void on_columns(std::span<const std::string_view> names) = 0;
  /// A value for each column: NaN where there is none yet, or it is unknown.
  virtual void on_row(bus::Time time, std::span<const double> values) = 0;
  virtual void on_frame(const bus::TimedFrame& timed) = 0;
};

}  // namespace steertwin::sim
