#pragma once

#include <memory>
#include <span>
#include <string>
#include <string_view>

#include "bus/log/log_record.hpp"
#include "bus/log/passed_over.hpp"

namespace steertwin::bus {

/// What a line of a log holds, or an object in BLF.
struct Entry {
  enum class Kind {
    frame,
    fd_frame,
    error_frame,
    other_event,
    /// Only this format has such a line.
    header,
    comment
  };

  Kind kind = Kind::frame;
  /// The rest is for frames only.
  TimedFrame timed{};
  std::string_view channel{};
  Direction direction = Direction::unknown;
};

/// Reads the lines of one text format, in order.
class LineParser {
 public:
  virtual ~LineParser() = default;

  /// The line is trimmed, not empty, and outlives the entry. Throws `std::invalid_argument` with
  /// the cause if it is unreadable, and `LogError` if it makes the whole log so.
  [[nodiscard]] virtual Entry parse(std::string_view line) = 0;
  [[nodiscard]] virtual bool has_stamps() const { return true; }
};

/// A parser notes its assumptions in `passed_over`.
using MakeParser = std::unique_ptr<LineParser>(std::span<const std::string> first_lines,
                                               PassedOver& passed_over);

MakeParser make_candump_parser;
MakeParser make_asc_parser;
MakeParser make_trc_parser;
MakeParser make_savvycan_parser;

}  // namespace steertwin::bus
