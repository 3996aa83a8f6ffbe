#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

// Rows, numbers and times, as loggers and spreadsheets write them.
namespace steertwin::sim::drive {

/// A blank stands for any run of blanks.
inline constexpr std::string_view kSeparators = ",;\t| ";

class CsvRows {
 public:
  /// The text must outlive it, and its lines end in line feeds.
  CsvRows(std::string_view text, char separator) : rest_{text}, separator_{separator} {}

  /// False at the end.
  bool next();
  /// Without their quotes, and without blanks at either end.
  [[nodiscard]] const std::vector<std::string>& cells() const { return cells_; }
  /// Where the row starts, from 1.
  [[nodiscard]] std::uint64_t line() const { return line_; }
  /// False for a last row that has no line end.
  [[nodiscard]] bool ended() const { return ended_; }

 private:
  void skip_blanks();
  void take_quoted(std::string& cell);

  std::string_view rest_;
  char separator_;
  std::vector<std::string> cells_;
  std::uint64_t line_ = 0;
  std::uint64_t next_line_ = 1;
  bool ended_ = true;
};

/// Whether the cell is empty, or a word such as "NaN" that means the same.
[[nodiscard]] bool is_missing(std::string_view cell);

/// A full stop or a comma, whichever most of these numbers have before their decimals.
[[nodiscard]] char decimal_mark_of(const std::vector<std::string>& cells);

/// The other mark may group thousands. Also takes true and false.
[[nodiscard]] std::optional<double> number_in(std::string_view cell, char decimal_mark);

/// Takes a time of day, or an ISO 8601 date with one. Gives seconds since midnight, or since 1970.
[[nodiscard]] std::optional<double> clock_time_in(std::string_view cell);

}  // namespace steertwin::sim::drive
