#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "bus/log/log_record.hpp"

namespace steertwin::bus {

struct Tally {
  std::uint64_t count = 0;
  std::uint64_t first_line = 0;

  void add(std::uint64_t line) {
    if (count++ == 0) {
      first_line = line;
    }
  }
};

/// All that a log holds besides its classic frames, headers and comments.
struct PassedOver {
  Tally fd_frames;
  Tally error_frames;
  /// Such as bus statistics, a controller's status, or another kind of bus.
  Tally other_events;
  Tally unreadable;
  std::string first_unreadable_cause;
  /// At most one: the line at which a log breaks off.
  Tally cut_off;
  /// What had to be assumed, each as a sentence for people.
  std::vector<std::string> assumptions;

  void add_unreadable(std::uint64_t line, const char* cause);
  /// Keeps each sentence once.
  void assume(const char* sentence);
};

/// As in "passed over 3 error frames, the first at line 12". Empty for a clean log. The lines may
/// quote the log, so make them printable before they reach a terminal.
[[nodiscard]] std::vector<std::string> describe(const PassedOver& passed_over, LogFormat format);

/// "line", or "object" in BLF.
[[nodiscard]] const char* line_noun(LogFormat format);

/// As in "1 frame" and "2 frames".
[[nodiscard]] std::string counted(std::uint64_t count, const std::string& noun);

}  // namespace steertwin::bus
