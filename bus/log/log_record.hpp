#pragma once

#include <cstddef>
#include <cstdint>
#include <stdexcept>

#include "bus/frame.hpp"

namespace steertwin::bus {

/// A file that cannot be read, or that is no log of ours.
class LogError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

enum class LogFormat { candump, asc, blf, trc, savvycan_csv };

/// As the device that recorded the log saw it.
enum class Direction { unknown, received, sent };

/// One classic CAN frame of a log.
struct LogRecord {
  /// Since 1970 where the log has a date, which is taken as UTC. Deltas are already summed. Never
  /// negative, but a log's stamps may step back.
  TimedFrame timed;
  /// From 0, in the order of each channel's first frame.
  std::size_t channel = 0;
  /// From 1. In BLF, the number of the object.
  std::uint64_t line = 0;
  Direction direction = Direction::unknown;
};

}  // namespace steertwin::bus
