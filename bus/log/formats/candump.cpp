// The log form:     (1487341883.960499) can0 064#2C01 R
// The screen form:  (000.000995)  can0  RX - -  064   [2]  2C 01   ',.'

#include <vector>

#include "bus/frame_text.hpp"
#include "bus/log/formats/line_parser.hpp"
#include "bus/log/formats/stamps.hpp"
#include "bus/log/formats/words.hpp"

namespace steertwin::bus {
namespace {

using namespace std::chrono_literals;
using Kind = Entry::Kind;

/// SocketCAN's flag in the id.
constexpr std::uint32_t kErrorFlag = 0x2000'0000;

/// Seconds, or "2020-12-19 12:04:45.485261" from `candump -tA`.
Time read_seconds_or_date(std::string_view text) {
  Words words{text};
  const std::string_view day = words.next();
  if (words.done()) {
    return read_stamp(day, 1s);
  }
  std::optional<Time> stamp;
  if (day.size() == 10 && day[4] == '-' && day[7] == '-') {
    stamp = since_1970({.year = number_in(day.substr(0, 4)),
                        .month = number_in(day.substr(5, 2)),
                        .day = number_in(day.substr(8)),
                        .time_of_day = time_of_day_in(words.rest())});
  }
  if (!stamp) {
    reject("a date and time", text);
  }
  return *stamp;
}

/// Takes the stamp off the front of the line, if it has one.
std::optional<Time> take_stamp(std::string_view& line) {
  if (!line.starts_with('(')) {
    return std::nullopt;
  }
  const std::size_t close = line.find(')');
  if (close == std::string_view::npos) {
    reject("a time stamp in brackets", line);
  }
  const Time stamp = read_seconds_or_date(line.substr(1, close - 1));
  line.remove_prefix(close + 1);
  return stamp;
}

/// Returns false for an error frame.
bool read_frame_id(std::string_view digits, Frame& frame) {
  if ((read_number("an id", digits, 16) & ~kMaxExtendedId) == kErrorFlag) {
    return false;
  }
  constexpr std::size_t kStandardDigits = 3;
  read_id(digits, 16, digits.size() > kStandardDigits, frame);
  if (frame.extended && digits.size() <= kStandardDigits) {
    reject("an id of at most 7FF, or one of 8 digits", digits);
  }
  return true;
}

Kind read_log_form(Words& words, Entry& entry) {
  const std::string_view text = words.next();
  const std::size_t hash = text.find('#');
  if (!read_frame_id(text.substr(0, hash), entry.timed.frame)) {
    return Kind::error_frame;
  }
  const std::string_view content = text.substr(hash + 1);
  if (content.starts_with('#')) {
    return Kind::fd_frame;
  }
  parse_content(content, entry.timed.frame);
  if (words.take("r")) {
    entry.direction = Direction::received;
  } else if (words.take("t")) {
    entry.direction = Direction::sent;
  }
  return Kind::frame;
}

Kind read_screen_form(Words& words, Entry& entry) {
  entry.direction = direction_in(words.peek());
  if (entry.direction != Direction::unknown) {
    // The direction, and the flags of CAN FD that follow it.
    do {
      words.next();
    } while (is_one_of(words.peek(), {"-", "b", "e"}));
  }
  Frame& frame = entry.timed.frame;
  const bool is_error = !read_frame_id(words.next(), frame);

  // [8] is a classic length, [08] one of CAN FD, and {F} the raw DLC of `candump -8`.
  const std::string_view length = words.next();
  const bool raw = length.starts_with('{') && length.ends_with('}');
  if (!raw && !(length.starts_with('[') && length.ends_with(']'))) {
    reject("a length such as [8]", length);
  }
  const std::string_view digits = length.substr(1, length.size() - 2);
  const std::uint32_t dlc = read_number("a length", digits, raw ? 16 : 10);
  if (is_error || digits.size() > 1) {
    return is_error ? Kind::error_frame : Kind::fd_frame;
  }
  frame.dlc = static_cast<std::uint8_t>(dlc);
  frame.remote = words.take("remote");
  if (frame.remote) {
    words.take("request");
  }
  constexpr std::size_t kBinaryDigits = 8;
  const bool binary = words.peek().size() == kBinaryDigits;
  for (int index = 0; index < frame.size(); ++index) {
    const std::string_view byte = words.next();
    read_byte(byte, binary && byte.size() == kBinaryDigits ? 2 : 16, index, frame);
  }
  return Kind::frame;
}

/// A line without its stamp.
Entry read_entry(std::string_view line) {
  Words words{line};
  Entry entry{.channel = words.next()};
  if (words.peek().find('#') != std::string_view::npos) {
    entry.kind = read_log_form(words, entry);
  } else if (line.find_first_of("[{") != std::string_view::npos) {
    entry.kind = read_screen_form(words, entry);
  } else {
    reject("a channel and a frame", trimmed(line));
  }
  // The data as ASCII may follow, or what `cantools decode` made of it.
  const bool remark = words.rest().starts_with('\'') || words.rest().starts_with("::");
  if (entry.kind == Kind::frame && !words.done() && !remark) {
    reject("the end of the line", words.rest());
  }
  return entry;
}

/// `candump -td` and `-tz` print alike. Deltas go down often, and in sum about as far as they go
/// up. Times go down by little where channels interleave, and seldom where logs were joined.
bool look_like_deltas(std::span<const Time> stamps) {
  double rise_s = 0;
  double fall_s = 0;
  std::size_t steps = 0;
  std::size_t rises = 0;
  // Both begin with a zero, which says nothing.
  for (std::size_t index = 2; index < stamps.size(); ++index) {
    const double step_s = to_seconds(stamps[index] - stamps[index - 1]);
    rise_s += std::max(step_s, 0.0);
    fall_s += std::max(-step_s, 0.0);
    rises += step_s > 0 ? 1 : 0;
    ++steps;
  }
  return 3 * fall_s > rise_s && 10 * rises < 9 * steps;
}

class CandumpParser final : public LineParser {
 public:
  CandumpParser(std::span<const std::string> first_lines, PassedOver& passed_over) {
    // Only the screen form can have deltas, and none is as long as a day.
    std::vector<Time> possible_deltas;
    for (std::string_view line : first_lines) {
      const std::optional<Time> stamp = stamp_if_readable(line);
      stamped_ = stamped_ || stamp;
      if (stamp && *stamp < 24h && line.find_first_of("[{") != std::string_view::npos) {
        possible_deltas.push_back(*stamp);
      }
    }
    deltas_ = look_like_deltas(possible_deltas);
    if (deltas_) {
      passed_over.assume("the stamps go up and down, so they were summed as those of candump -td");
    }
  }

  Entry parse(std::string_view line) override {
    if (line.starts_with("DROPCOUNT:")) {
      return {.kind = Kind::other_event};
    }
    // `candump -e` explains an error frame on the lines below it.
    if (after_error_ && line.find_first_of(" \t") == std::string_view::npos &&
        line.find('-') != std::string_view::npos) {
      return {.kind = Kind::comment};
    }
    after_error_ = false;

    const std::string_view whole_line = line;
    const std::optional<Time> stamp = take_stamp(line);
    if (stamp) {
      now_ = deltas_ ? later_by(now_, *stamp) : *stamp;
    }
    Entry entry = read_entry(line);
    if (stamp.has_value() != stamped_) {
      reject(stamped_ ? "a time stamp" : "no time stamp, as in the first lines", whole_line);
    }
    entry.timed.time = stamped_ ? now_ : 0s;
    after_error_ = entry.kind == Kind::error_frame;
    return entry;
  }

  bool has_stamps() const override { return stamped_; }

 private:
  static std::optional<Time> stamp_if_readable(std::string_view line) {
    try {
      return take_stamp(line);
    } catch (const std::invalid_argument&) {
      return std::nullopt;
    }
  }

  bool stamped_ = false;
  bool deltas_ = false;
  bool after_error_ = false;
  Time now_{};
};

}  // namespace

std::unique_ptr<LineParser> make_candump_parser(std::span<const std::string> first_lines,
                                                PassedOver& passed_over) {
  return std::make_unique<CandumpParser>(first_lines, passed_over);
}

}  // namespace steertwin::bus
