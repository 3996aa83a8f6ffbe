// date Sat Sep 30 03:06:13.191 pm 2017
// base hex  timestamps absolute
//    0.000995 1  64              Rx   d 2 2C 01
//    0.001996 CANFD 1 Rx 64 SteeringCommand 0 0 2 2 2C 01 130000 63 200000 ...

#include <array>
#include <utility>

#include "bus/log/formats/line_parser.hpp"
#include "bus/log/formats/stamps.hpp"
#include "bus/log/formats/words.hpp"

namespace steertwin::bus {
namespace {

using namespace std::chrono_literals;
using Kind = Entry::Kind;

/// In the flags of a CANFD line.
constexpr std::uint32_t kRemoteFlag = 0x10;
constexpr std::uint32_t kFdFlag = 0x1000;

std::optional<std::uint32_t> month_in(std::string_view word) {
  const std::array<bool, 12> named{
      is_word(word, "jan"),
      is_word(word, "feb"),
      // The umlaut of the German one comes in any code page.
      is_word(word, "mrz") || (begins(word, "m") && word.ends_with('r')) || is_word(word, "mar"),
      is_word(word, "apr"),
      is_one_of(word, {"may", "mai"}),
      is_word(word, "jun"),
      is_word(word, "jul"),
      is_word(word, "aug"),
      is_word(word, "sep"),
      is_one_of(word, {"oct", "okt"}),
      is_word(word, "nov"),
      is_one_of(word, {"dec", "dez"}),
  };
  const auto* const found = std::ranges::find(named, true);
  if (found == named.end()) {
    return std::nullopt;
  }
  return static_cast<std::uint32_t>(found - named.begin() + 1);
}

/// "Sat Sep 30 03:06:13.191 pm 2017", or in German "Sam Sep 30 15:06:13.191 2017".
std::optional<Time> date_in(Words words) {
  words.next();  // The day of the week.
  Date date;
  date.month = month_in(words.next());
  date.day = number_in(words.next());
  date.time_of_day = time_of_day_in(words.next());
  const bool afternoon = words.take("pm");
  if ((afternoon || words.take("am")) && date.time_of_day) {
    date.time_of_day = *date.time_of_day % 12h + (afternoon ? 12h : 0h);
  }
  date.year = number_in(words.next());
  return since_1970(date);
}

/// Returns false if the word is no number.
bool read_marked_id(std::string_view word, int base, Frame& frame) {
  const bool extended = word.ends_with('x') || word.ends_with('X');
  word.remove_suffix(extended ? 1 : 0);
  if (!number_in(word, base)) {
    return false;
  }
  read_id(word, base, extended, frame);
  return true;
}

class AscParser final : public LineParser {
 public:
  explicit AscParser(PassedOver& passed_over) : passed_over_{&passed_over} {}

  Entry parse(std::string_view line) override {
    Words words{line};
    if (line.front() < '0' || line.front() > '9') {
      return {.kind = read_header(words)};
    }
    // A relative stamp counts from the event before it, of whatever kind.
    const Time stamp = read_stamp(words.next(), 1s);
    offset_ = relative_ ? later_by(offset_, stamp) : stamp;

    Entry entry{.timed = {.time = later_by(start_, offset_)}};
    entry.kind = words.take("canfd") ? read_fd_line(words, entry) : read_event(words, entry);
    if (entry.kind == Kind::frame && !has_base_) {
      passed_over_->assume("it has no \"base\" line, so it was read as hex with absolute stamps");
    }
    return entry;
  }

 private:
  Kind read_header(Words words) {
    const std::string_view line = words.rest();
    if (words.take("date") || words.take("datum")) {
      const std::optional<Time> date = date_in(words);
      start_ = date.value_or(0s);
      trigger_date_.reset();
      offset_ = 0s;
      if (!date) {
        passed_over_->assume("its date is unreadable, so times count from the measurement's start");
      }
      return date ? Kind::header : Kind::comment;
    }
    if (words.take("base") || words.take("basis")) {
      read_base(words);
      return Kind::header;
    }
    if (words.take("begin") && words.take("triggerblock")) {
      trigger_date_ = date_in(words);
      return Kind::header;
    }
    for (const auto* start : {"//", "end trigger", "intern", "no intern", "keine intern"}) {
      if (begins(line, start)) {
        return Kind::comment;
      }
    }
    reject("a time stamp", line);
  }

  void read_base(Words words) {
    const std::string_view base = words.next();
    if (!is_one_of(base, {"hex", "dec", "dez"})) {
      reject("the base hex or dec", base);
    }
    base_ = is_word(base, "hex") ? 16 : 10;
    has_base_ = true;
    words.next();  // "timestamps"
    relative_ = begins(words.next(), "relativ");
  }

  Kind read_event(Words& words, Entry& entry) {
    if (is_one_of(words.rest(), {"start of measurement", "start der messung"})) {
      // python-can dates the header by the clock, and the trigger block by the first frame.
      if (offset_ == 0s) {
        start_ = trigger_date_.value_or(start_);
      }
      return Kind::header;
    }
    entry.channel = words.next();
    if (!number_in(entry.channel)) {
      return Kind::other_event;
    }
    const std::string_view id = words.next();
    if (is_word(id, "errorframe")) {
      return Kind::error_frame;
    }
    entry.direction = direction_in(words.next());
    if (entry.direction == Direction::unknown) {
      return Kind::other_event;
    }
    return read_frame(id, words, entry.timed.frame);
  }

  Kind read_frame(std::string_view id, Words& words, Frame& frame) const {
    frame.remote = words.take("r");
    if (!frame.remote && !words.take("d")) {
      reject(R"("d" or "r")", words.peek());
    }
    if (!frame.remote || number_in(words.peek(), 16)) {
      // Some tools write a DLC of 10 to 15 as a letter, whatever the base.
      const std::string_view digits = words.next();
      const std::uint32_t dlc = read_number("a DLC", digits, digits.size() == 1 ? 16 : base_);
      if (dlc > kMaxDlc) {
        return Kind::fd_frame;
      }
      frame.dlc = static_cast<std::uint8_t>(dlc);
    }
    read_bytes(words, base_, frame);
    if (number_in(words.peek(), base_)) {
      if (frame.dlc > kMaxDataBytes) {
        return Kind::fd_frame;
      }
      reject("no more data bytes", words.rest());
    }
    if (!read_marked_id(id, base_, frame)) {
      read_id_of_name(id, words, frame);
    }
    return Kind::frame;
  }

  /// A line that names its message has the id at the end, in decimal: "ID = 100".
  static void read_id_of_name(std::string_view name, Words& words, Frame& frame) {
    while (!words.done() && !words.take("id")) {
      words.next();
    }
    if (!words.take("=") || !read_marked_id(words.next(), 10, frame)) {
      reject("an id", name);
    }
  }

  /// An interface that is set up for CAN FD logs its classic frames in such lines too.
  Kind read_fd_line(Words& words, Entry& entry) const {
    entry.channel = words.next();
    const std::string_view direction = words.next();
    entry.direction = direction_in(direction);
    const std::string_view id = words.next();
    if (is_word(id, "errorframe")) {
      return Kind::error_frame;
    }
    if (is_word(direction, "txrq")) {
      return Kind::other_event;
    }
    if (!number_in(words.peek())) {
      words.next();  // The message's name.
    }
    words.next();  // BRS
    words.next();  // ESI
    const std::uint32_t dlc = read_number("a DLC", words.next(), 16);
    const std::uint32_t length = read_number("a length", words.next());
    if (length > kMaxDataBytes || dlc > kMaxDlc) {
      return Kind::fd_frame;
    }

    Words data = words;
    constexpr std::uint32_t kDurationAndBitCount = 2;
    for (std::uint32_t skipped = 0; skipped < length + kDurationAndBitCount; ++skipped) {
      words.next();
    }
    // Flags that end the line may have lost digits.
    const std::optional<std::uint32_t> flags = number_in(words.next(), 16);
    if (!flags || words.done() || (*flags & kFdFlag) != 0) {
      return Kind::fd_frame;
    }
    Frame& frame = entry.timed.frame;
    frame.dlc = static_cast<std::uint8_t>(dlc);
    frame.remote = (*flags & kRemoteFlag) != 0;
    if (std::cmp_less(length, frame.size())) {
      reject("as many data bytes as the DLC says", data.rest());
    }
    if (!number_in(entry.channel) || !read_marked_id(id, base_, frame)) {
      reject("a channel and an id", id);
    }
    read_bytes(data, base_, frame);
    return Kind::frame;
  }

  PassedOver* passed_over_;
  int base_ = 16;
  bool has_base_ = false;
  bool relative_ = false;
  Time start_{};
  std::optional<Time> trigger_date_;
  Time offset_{};
};

}  // namespace

std::unique_ptr<LineParser> make_asc_parser(std::span<const std::string> /*first_lines*/,
                                            PassedOver& passed_over) {
  return std::make_unique<AscParser>(passed_over);
}

}  // namespace steertwin::bus
