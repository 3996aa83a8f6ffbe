// Version 1.0:  1)  1841  0064  2  2C 01
// Version 1.3:  1)  1841.213  1  Rx  0064 -  2  2C 01
// Version 2.1:  1   1841.213  DT  1  0064 Rx -  2  2C 01

#include <array>

#include "bus/log/formats/line_parser.hpp"
#include "bus/log/formats/stamps.hpp"
#include "bus/log/formats/words.hpp"

namespace steertwin::bus {
namespace {

using namespace std::chrono_literals;
using Kind = Entry::Kind;

struct Version {
  std::string_view number;
  /// In PEAK's letters: Number, Offset, Type, Bus, Id, direction, Reserved, Length code or length,
  /// Data. Before version 2 the type is the direction, for a frame.
  std::string_view columns;
};

constexpr std::array<Version, 6> kVersions{{{"1.0", "NOILD"},
                                            {"1.1", "NOTILD"},
                                            {"1.2", "NOBTILD"},
                                            {"1.3", "NOBTIRLD"},
                                            {"2.0", "NOTIdlD"},
                                            {"2.1", "NOTBIdRLD"}}};

/// $STARTTIME counts days from 30 December 1899.
constexpr Time kStartTimeOf1970 = std::chrono::days{25'569};

Kind read_type(std::string_view word, Entry& entry) {
  if (direction_in(word) != Direction::unknown) {
    entry.direction = direction_in(word);
    return Kind::frame;
  }
  entry.timed.frame.remote = is_word(word, "rr");
  if (is_one_of(word, {"dt", "rr"})) {
    return Kind::frame;
  }
  if (is_one_of(word, {"fd", "fb", "fe", "bi"})) {
    return Kind::fd_frame;
  }
  if (is_one_of(word, {"er", "error"})) {
    return Kind::error_frame;
  }
  if (!is_one_of(word, {"st", "ec", "ev", "warng"})) {
    reject("a type of message", word);
  }
  return Kind::other_event;
}

Kind read_id_column(std::string_view word, Frame& frame) {
  // How version 1.0 marks a warning.
  if (is_word(word, "ffffffff")) {
    return Kind::other_event;
  }
  constexpr std::size_t kStandardDigits = 4;
  read_id(word, 16, word.size() > kStandardDigits, frame);
  return Kind::frame;
}

Kind read_data(Words& words, std::uint32_t length, Frame& frame) {
  if (words.take("error")) {
    return Kind::error_frame;
  }
  frame.remote = words.take("rtr") || frame.remote;
  frame.dlc = static_cast<std::uint8_t>(std::min(length, kMaxDlc));
  read_bytes(words, 16, frame);
  // PCAN-Explorer joins the parts of a J1939 message into one long line.
  if (length > kMaxDataBytes && !words.done()) {
    return Kind::other_event;
  }
  if (length > kMaxDlc) {
    reject("a DLC of at most 15", std::to_string(length));
  }
  if (!words.done() && !words.rest().starts_with("--")) {
    reject("the end of the line", words.rest());
  }
  return Kind::frame;
}

/// "18.12.2021 14:28:07.062", which may go on with tenths of a millisecond.
std::optional<Time> date_in(Words words) {
  const std::string_view day = words.next();
  if (day.size() != 10 || day[2] != '.' || day[5] != '.') {
    return std::nullopt;
  }
  const std::string_view time = words.next();
  const std::size_t second_point = time.find('.', time.find('.') + 1);
  return since_1970({.year = number_in(day.substr(6)),
                     .month = number_in(day.substr(3, 2)),
                     .day = number_in(day.substr(0, 2)),
                     .time_of_day = time_of_day_in(time.substr(0, second_point))});
}

class TrcParser final : public LineParser {
 public:
  Entry parse(std::string_view line) override {
    if (line.starts_with(';')) {
      return {.kind = read_header(trimmed(line.substr(1)))};
    }
    Words words{line};
    Entry entry{.channel = "1"};
    std::uint32_t length = 0;
    for (const char column : columns_) {
      if (column == 'D') {
        entry.kind = read_data(words, length, entry.timed.frame);
      } else if (column == 'L' || column == 'l') {
        length = read_number("a length", words.next());
      } else {
        entry.kind = read_column(column, words.next(), entry);
      }
      if (entry.kind != Kind::frame) {
        break;
      }
    }
    return entry;
  }

 private:
  Kind read_column(char column, std::string_view word, Entry& entry) const {
    switch (column) {
      case 'N':
        if (version_.starts_with('1') && !word.ends_with(')')) {
          reject("a message number", word);
        }
        break;
      case 'O':
        entry.timed.time = later_by(start_, read_stamp(word, 1ms));
        break;
      case 'T':
        return read_type(word, entry);
      case 'B':
        entry.channel = word;
        if (!number_in(word)) {
          reject("a bus", word);
        }
        break;
      case 'I':
        return read_id_column(word, entry.timed.frame);
      case 'd':
        entry.direction = direction_in(word);
        break;
      default:
        break;
    }
    return Kind::frame;
  }

  Kind read_header(std::string_view text) {
    std::string_view value = trimmed(text.substr(text.find_first_of("=:") + 1));
    value = value.substr(0, value.find(';'));
    if (begins(text, "$fileversion")) {
      read_version(value);
    } else if (begins(text, "$columns")) {
      read_columns(value);
    } else if (begins(text, "$starttime")) {
      const std::optional<Time> start = span_in(value, 24h);
      if (!start) {
        reject("a start time in days", value);
      }
      // A number of days has too few digits to be finer than this.
      const auto since_1970 = std::max(*start, kStartTimeOf1970) - kStartTimeOf1970;
      start_ = later_by(0s, std::chrono::round<std::chrono::microseconds>(since_1970));
    } else if (begins(text, "start time:") && version_ == "1.0") {
      start_ = date_in(Words{value}).value_or(0s);
    } else {
      return Kind::comment;
    }
    return Kind::header;
  }

  void read_version(std::string_view number) {
    const auto* const version = std::ranges::find(kVersions, number, &Version::number);
    if (version == kVersions.end()) {
      throw LogError{"it is PEAK TRC of version " + std::string{number.substr(0, 8)} +
                     ", and only 1.0 to 2.1 can be read"};
    }
    version_ = version->number;
    columns_ = version->columns;
  }

  void read_columns(std::string_view list) {
    std::string columns{list};
    std::erase_if(columns, [](char letter) { return letter == ',' || is_blank(letter); });
    const auto has = [&](const char* any) { return columns.find_first_of(any) < columns.size(); };
    if (!has("O") || !has("T") || !has("I") || !has("Ll") ||
        columns.find('D') != columns.size() - 1) {
      throw LogError{"its $COLUMNS needs O, T, I, L or l, and D at the end"};
    }
    columns_ = columns;
  }

  std::string_view version_ = kVersions.front().number;
  std::string columns_{kVersions.front().columns};
  Time start_{};
};

}  // namespace

std::unique_ptr<LineParser> make_trc_parser(std::span<const std::string> /*first_lines*/,
                                            PassedOver& /*passed_over*/) {
  return std::make_unique<TrcParser>();
}

}  // namespace steertwin::bus
