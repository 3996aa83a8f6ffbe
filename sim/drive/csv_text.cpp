#include "sim/drive/csv_text.hpp"

#include <algorithm>
#include <array>
#include <chrono>
#include <regex>

#include "sim/input/names.hpp"
#include "sim/input/numbers.hpp"

namespace steertwin::sim::drive {
namespace {

void replace_all(std::string& text, std::string_view old_text, std::string_view new_text) {
  for (std::size_t place = text.find(old_text); place != std::string::npos;
       place = text.find(old_text, place + new_text.size())) {
    text.replace(place, old_text.size(), new_text);
  }
}

/// As in "12,345": three digits follow the mark, and no lone zero leads.
bool may_group(std::string_view number, std::size_t mark) {
  const std::size_t end = std::min(number.find_first_not_of("0123456789", mark + 1), number.size());
  const std::size_t first = number.find_first_not_of("+-");
  return end == mark + 4 && first < mark && number[first] != '0';
}

}  // namespace

bool CsvRows::next() {
  if (rest_.empty()) {
    return false;
  }
  line_ = next_line_++;
  cells_.clear();
  const auto ends_cell = [this](char byte) { return byte == separator_ || byte == '\n'; };
  for (bool more = true; more;) {
    std::string& cell = cells_.emplace_back();
    skip_blanks();
    take_quoted(cell);
    const std::string_view unquoted{rest_.begin(), std::ranges::find_if(rest_, ends_cell)};
    cell += trimmed(unquoted);
    rest_.remove_prefix(unquoted.size());
    more = rest_.starts_with(separator_);
    ended_ = rest_.starts_with('\n');
    rest_.remove_prefix(rest_.empty() ? 0 : 1);
  }
  return true;
}

void CsvRows::skip_blanks() {
  rest_.remove_prefix(std::min(rest_.find_first_not_of(' '), rest_.size()));
}

void CsvRows::take_quoted(std::string& cell) {
  while (rest_.starts_with('"')) {
    const std::size_t closing = rest_.find('"', 1);
    if (closing == std::string_view::npos) {
      break;  // a stray quote must not swallow the rest of the file
    }
    cell += rest_.substr(1, closing - 1);
    rest_.remove_prefix(closing + 1);
    cell += rest_.starts_with('"') ? "\"" : "";
  }
  next_line_ += static_cast<std::uint64_t>(std::ranges::count(cell, '\n'));
  cell = std::string{trimmed(cell)};
}

bool is_missing(std::string_view cell) {
  constexpr std::array kWords{"", "-", "na", "n/a", "#n/a", "nan", "-nan", "null", "none"};
  return std::ranges::any_of(kWords, [cell](const char* word) { return same_name(cell, word); });
}

char decimal_mark_of(const std::vector<std::string>& cells) {
  // A mark that cannot be one of thousands outweighs any number of those that could.
  const auto certain = static_cast<std::int64_t>(cells.size());
  std::int64_t for_comma = 0;
  for (const std::string& cell : cells) {
    const std::size_t mark = cell.find_last_of(".,");
    if (mark != std::string::npos) {
      const bool doubtful = cell.find_first_of(".,") == mark && may_group(cell, mark);
      for_comma += (cell[mark] == ',' ? 1 : -1) * (doubtful ? 1 : certain);
    }
  }
  return for_comma > 0 ? ',' : '.';
}

std::optional<double> number_in(std::string_view cell, char decimal_mark) {
  if (decimal_mark == '.') {
    if (const std::optional<double> plain = parse_number_or_flag(cell)) {
      return plain;
    }
  }
  std::string text{cell.substr(cell.starts_with('+') ? 1 : 0)};
  replace_all(text, "−", "-");
  for (const std::string_view spacer : {" ", "'", "\u2019", "\u00A0", "\u202F"}) {
    replace_all(text, spacer, "");
  }
  const char other_mark = decimal_mark == '.' ? ',' : '.';
  for (std::size_t mark = text.find(other_mark); mark != std::string::npos && may_group(text, mark);
       mark = text.find(other_mark)) {
    text.erase(mark, 1);
  }
  std::ranges::replace(text, ',', '.');
  return parse_number_or_flag(text);
}

std::optional<double> clock_time_in(std::string_view cell) {
  constexpr std::size_t kLongest = 64;
  if (cell.size() > kLongest) {
    return std::nullopt;
  }
  static const std::regex form{R"((?:(\d{4})[-/](\d\d)[-/](\d\d)[T ])?)"
                               R"((\d\d?):(\d\d):(\d\d(?:[.,]\d+)?) ?(?:Z|[-+]\d\d:?\d\d)?)",
                               std::regex::icase};
  std::match_results<std::string_view::const_iterator> parts;
  if (!std::regex_match(cell.begin(), cell.end(), parts, form)) {
    return std::nullopt;
  }
  const auto whole = [&parts](std::size_t part) { return std::stoi(parts[part]); };
  std::chrono::seconds minute_start = std::chrono::hours{whole(4)} + std::chrono::minutes{whole(5)};
  if (parts[1].matched) {
    const std::chrono::sys_days day = std::chrono::year{whole(1)} / whole(2) / whole(3);
    minute_start += day.time_since_epoch();
  }
  std::string seconds = parts[6];
  std::ranges::replace(seconds, ',', '.');
  return static_cast<double>(minute_start.count()) + parse_number(seconds).value();
}

}  // namespace steertwin::sim::drive
