#pragma once

#include <deque>
#include <functional>

#include "spec/evidence/timing.hpp"
#include "spec/log/recording.hpp"

namespace steertwin::spec::log {

/// Why something happened.
struct Cause {
  std::string text{};
  Party party = Party::unknown;
  std::vector<Entry> frames{};
};

/// Of an engagement.
[[nodiscard]] Cause asked_by(const std::optional<Entry>& request);

[[nodiscard]] constexpr bool is_whole(const bus::Frame& frame, const bus::Message& message) {
  return frame.carries(message.id) && frame.size() >= message.dlc;
}

/// `shown_by` is the report in which it is first seen.
[[nodiscard]] Event event_of(std::string what, const Entry& shown_by, Cause cause);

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

/// Follows the reports of one module, to tell its silences from the logger's.
class Presence {
 public:
  /// Takes every frame, the reports too.
  void observe(const Entry& entry) {
    longest_silence_ = std::max(longest_silence_, entry.time - last_frame_);
    last_frame_ = entry.time;
  }
  void take_report(const Entry& report) {
    last_report_ = report;
    longest_silence_ = {};
  }

  [[nodiscard]] const std::optional<Entry>& last_report() const { return last_report_; }
  /// Why there has been no report up to the latest frame, if too many are missing to be lost.
  [[nodiscard]] std::optional<Cause> silence() const;

 private:
  std::optional<Entry> last_report_;
  bus::Time last_frame_{};
  /// Of the whole bus, since the last report.
  bus::Time longest_silence_{};
};

}  // namespace steertwin::spec::log
