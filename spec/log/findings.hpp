#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "bus/frame.hpp"
#include "bus/platform.hpp"
#include "spec/check.hpp"

// What `check_log` finds. Times are the log's own, or from its first frame if it has dates.
namespace steertwin::spec::log {

/// A frame of the log.
struct Entry {
  /// It never steps back.
  bus::Time time{};
  bus::Frame frame{};
  /// As the log gives it.
  bus::Time stamp{};
  std::uint64_t line = 0;
};

/// Whose doing an event was.
enum class Party { host, module, driver, car, unknown };

constexpr std::string_view name_of(Party party) {
  constexpr std::array kNames{"host", "module", "driver", "car", "unknown"};
  return kNames.at(static_cast<std::size_t>(party));
}

struct Event {
  bus::Time time{};
  /// Such as "steering disengaged".
  std::string what{};
  std::string cause{};
  Party party = Party::unknown;
  /// Those that show it, in order.
  std::vector<Entry> frames{};
};

/// The frames of one message from one sender.
struct Stream {
  const bus::Message* message = nullptr;
  std::string name{};
  std::uint64_t frames = 0;
  /// What an interval usually is, roughly. Zero for a message that has no rhythm.
  bus::Time beat{};

  // Of the intervals that are nearer to one beat than to none or two.
  std::uint64_t regular = 0;
  double period_ms = 0;
  /// Their standard deviation, and the longest less the shortest.
  double jitter_ms = 0;
  double spread_ms = 0;

  bus::Time longest_gap{};
  /// The beats that have no frame, in gaps too short to be a pause.
  std::uint64_t missing = 0;

  [[nodiscard]] bool is_report() const { return message->sender == bus::Sender::module; }
};

/// How near a message came to a timeout, while that would have ended an engagement.
struct Timeout {
  std::string name{};
  bus::Time limit{};
  bus::Time longest_gap{};
  bus::Time longest_from{};
  std::uint64_t gaps_over_limit = 0;
};

/// How far a log may stray from the wire.
struct Allowances {
  /// Of each stamp, either way. It is measured on the log's reports if it is empty.
  std::optional<bus::Time> jitter{};
  /// From the tick that builds a report to the end of its frame.
  bus::Time latency = std::chrono::milliseconds{3};
  double drift_ppm = 1000;
  /// Of one message, in a row.
  std::uint32_t lost_frames = 2;
};

struct Findings {
  bus::Platform platform{};
  bool platform_detected = false;
  std::string channel{};
  /// Of the whole log, and those that were judged.
  std::uint64_t frames = 0;
  std::uint64_t frames_judged = 0;
  /// The stamp that is time 0.
  bus::Time origin{};
  /// Of the first frame judged, and from there to the last.
  bus::Time start{};
  bus::Time duration{};
  /// Of the frames judged, with their times.
  std::uint64_t digest = 0;
  /// With the jitter filled in.
  Allowances allowances{};
  bool jitter_measured = false;

  std::vector<Event> events{};
  std::vector<Stream> streams{};
  std::vector<Timeout> timeouts{};
  /// In the order of the requirements, and then the notes on the log itself.
  std::vector<Check> checks{};
};

}  // namespace steertwin::spec::log
