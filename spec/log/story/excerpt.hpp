#pragma once

#include <deque>
#include <functional>

#include "spec/evidence/timing.hpp"
#include "spec/log/recording.hpp"

namespace steertwin::spec::log {

[[nodiscard]] constexpr bool is_whole(const bus::Frame& frame, const bus::Message& message) {
  return frame.carries(message.id) && frame.size() >= message.dlc;
}

/// The frames around a moment. A cause often shows only after its effect, in a slower report.
class Excerpt {
 public:
  using Test = std::function<bool(const bus::Frame&)>;

  static constexpr bus::Time kBehind = std::chrono::milliseconds{500};
  static constexpr bus::Time kAhead = std::chrono::milliseconds{120};

  /// Calls `visit` with each frame of the recording, while this holds the frames around it.
  void walk(const Recording& recording, const std::function<void(const Entry&)>& visit);

  /// Of the message's frames in the window that pass the test, if there is one.
  [[nodiscard]] std::optional<Entry> first(const bus::Message& message, Window window,
                                           const Test& test = {}) const;

 private:
  std::deque<Entry> entries_;
};

/// Passes a frame that has any of the bits.
[[nodiscard]] inline Excerpt::Test with_bits(std::uint64_t bits) {
  return [bits](const bus::Frame& frame) { return (frame.payload & bits) != 0; };
}

[[nodiscard]] inline Excerpt::Test without_bits(std::uint64_t bits) {
  return [bits](const bus::Frame& frame) { return (frame.payload & bits) == 0; };
}

}  // namespace steertwin::spec::log
