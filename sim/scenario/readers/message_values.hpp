#pragma once

#include <vector>

#include "bus/signal.hpp"
#include "sim/input/json.hpp"
#include "sim/timeline/action.hpp"

namespace steertwin::sim {

/// The values that a scenario has given one message so far, for checking that they fit its bits.
/// All of it throws `JsonError`.
class MessageValues {
 public:
  /// All start at their presets.
  MessageValues(const bus::Message& message, bus::Platform platform);

  /// Reads a "signals" object, and returns the values that it names. Refuses one that a frame of
  /// this length would cut off.
  std::vector<action::SignalValue> update(const Json& signals, std::uint8_t dlc);

  [[nodiscard]] std::vector<action::SignalValue> all() const;
  /// The one frame that they make. Refuses a value that changes over time, as one of `entry`'s.
  [[nodiscard]] bus::Frame single_frame(std::uint8_t dlc, const Json& entry) const;

 private:
  [[nodiscard]] std::uint64_t selector_payload() const;
  void check_fit(std::size_t index, std::uint64_t selectors, const Json& blamed) const;

  const bus::Message* message_;
  bus::Platform platform_;
  std::vector<Waveform> values_;
};

}  // namespace steertwin::sim
