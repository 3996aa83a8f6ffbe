// Time Stamp,ID,Extended,Dir,Bus,LEN,D1,D2,D3,D4,D5,D6,D7,D8
// 166064000,00000064,false,Rx,0,2,2C,01,00,00,00,00,00,00,

#include <array>
#include <vector>

#include "bus/log/formats/line_parser.hpp"
#include "bus/log/formats/stamps.hpp"
#include "bus/log/formats/words.hpp"

namespace steertwin::bus {
namespace {

using namespace std::chrono_literals;
using Kind = Entry::Kind;

constexpr std::string_view kSeparators = ",;\t|";
constexpr std::size_t kAbsent = std::string_view::npos;

struct Columns {
  char separator = ',';
  std::size_t stamp = kAbsent;
  std::size_t id = kAbsent;
  std::size_t extended = kAbsent;
  /// Older files have none.
  std::size_t direction = kAbsent;
  std::size_t bus = kAbsent;
  std::size_t length = kAbsent;
  std::array<std::size_t, kMaxDataBytes> bytes{};
};

void split(std::string_view line, char separator, std::vector<std::string_view>& cells) {
  cells.clear();
  const auto add = [&cells](std::string_view cell) {
    cell = trimmed(cell);
    const bool quoted = cell.size() >= 2 && cell.starts_with('"') && cell.ends_with('"');
    cell = quoted ? trimmed(cell.substr(1, cell.size() - 2)) : cell;
    // As pandas writes the whole numbers of a column that has gaps.
    cell.remove_suffix(cell.ends_with(".0") ? 2 : 0);
    cells.push_back(cell);
  };
  std::size_t start = 0;
  bool in_quotes = false;
  for (std::size_t index = 0; index < line.size(); ++index) {
    in_quotes = in_quotes != (line[index] == '"');
    if (line[index] == separator && !in_quotes) {
      add(line.substr(start, index - start));
      start = index + 1;
    }
  }
  add(line.substr(start));
}

/// A spreadsheet writes these in its own language.
bool read_flag(std::string_view cell) {
  if (is_one_of(cell, {"false", "0", "falsch", "faux", "falso", "onwaar"})) {
    return false;
  }
  if (!is_one_of(cell, {"true", "1", "wahr", "vrai", "vero", "verdadero", "waar"})) {
    reject("true or false", cell);
  }
  return true;
}

/// A spreadsheet turns the id 1E5 into 1.00E+05, and rounds a long stamp. Neither can be undone.
std::string_view unspoilt(std::string_view cell) {
  if (cell.find('+') != std::string_view::npos) {
    reject("digits that no spreadsheet has rewritten (import the columns as text)", cell);
  }
  return cell;
}

class SavvycanParser final : public LineParser {
 public:
  Entry parse(std::string_view line) override {
    const bool empty_row = line.find_first_not_of(",;\t|\" ") == std::string_view::npos;
    if (empty_row || begins(line, "sep=")) {
      return {.kind = Kind::comment};
    }
    // Joined files repeat the header.
    if (line.find_first_of("Mm") != std::string_view::npos && read_header(line)) {
      return {.kind = Kind::header};
    }
    if (!columns_) {
      reject("SavvyCAN's header", line);
    }
    split(line, columns_->separator, cells_);
    return read_row(*columns_);
  }

 private:
  bool read_header(std::string_view line) {
    const std::size_t first_separator = line.find_first_of(kSeparators);
    if (first_separator == std::string_view::npos) {
      return false;
    }
    split(line, line[first_separator], cells_);
    Columns columns{.separator = line[first_separator],
                    .stamp = column_named({"time stamp", "timestamp", "time_stamp"}),
                    .id = column_named({"id"}),
                    .extended = column_named({"extended"}),
                    .direction = column_named({"dir"}),
                    .bus = column_named({"bus"}),
                    .length = column_named({"len"})};
    for (std::size_t index = 0; index < columns.bytes.size(); ++index) {
      columns.bytes[index] = column_named({"d" + std::to_string(index + 1)});
    }
    if (std::max({columns.stamp, columns.id, columns.extended, columns.bus, columns.length,
                  columns.bytes.front()}) == kAbsent) {
      return false;
    }
    columns_ = columns;
    return true;
  }

  [[nodiscard]] Entry read_row(const Columns& columns) const {
    Entry entry{.timed = {.time = read_microseconds(unspoilt(cell(columns.stamp)))},
                .channel = cell(columns.bus),
                .direction = direction_in(cell(columns.direction))};
    Frame& frame = entry.timed.frame;
    std::string_view id = unspoilt(cell(columns.id));
    id.remove_prefix(begins(id, "0x") ? 2 : 0);
    read_id(id, 16, read_flag(cell(columns.extended)), frame);
    if (!number_in(entry.channel)) {
      reject("a bus", entry.channel);
    }
    const std::uint32_t length = read_number("a length", cell(columns.length));
    if (length > kMaxDataBytes) {
      return {.kind = Kind::fd_frame};
    }
    frame.dlc = static_cast<std::uint8_t>(length);
    for (std::uint32_t index = 0; index < length; ++index) {
      read_byte(cell(columns.bytes[index]), 16, static_cast<int>(index), frame);
    }
    return entry;
  }

  /// A fraction would mean that the stamps are in another unit, or have grouped digits.
  static Time read_microseconds(std::string_view cell) {
    const Time stamp = read_stamp(cell, 1us);
    if (cell.find_first_of(".,") != std::string_view::npos) {
      reject("whole microseconds", cell);
    }
    return stamp;
  }

  [[nodiscard]] std::size_t column_named(std::initializer_list<std::string_view> names) const {
    const auto found =
        std::ranges::find_if(cells_, [names](auto cell) { return is_one_of(cell, names); });
    return found == cells_.end() ? kAbsent : static_cast<std::size_t>(found - cells_.begin());
  }

  [[nodiscard]] std::string_view cell(std::size_t column) const {
    return column < cells_.size() ? cells_[column] : std::string_view{};
  }

  std::optional<Columns> columns_;
  std::vector<std::string_view> cells_;
};

}  // namespace

std::unique_ptr<LineParser> make_savvycan_parser(std::span<const std::string> /*first_lines*/,
                                                 PassedOver& /*passed_over*/) {
  return std::make_unique<SavvycanParser>();
}

}  // namespace steertwin::bus
