#include "sim/drive/csv_drive.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "bus/log/passed_over.hpp"
#include "sim/drive/csv_text.hpp"
#include "sim/input/input_error.hpp"
#include "sim/input/names.hpp"

namespace steertwin::sim::drive {
namespace {

/// One column's cells, as they stand.
using Cells = std::vector<std::string>;

struct Table {
  std::vector<std::uint64_t> lines;
  ByColumn<Cells> cells;
};

std::size_t filled_width(const std::vector<std::string>& cells) {
  std::size_t width = cells.size();
  while (width > 0 && cells[width - 1].empty()) {
    --width;
  }
  return width;
}

Table table_in(std::string_view text, const CsvHeader& header, const Sources& sources,
               std::vector<std::string>& notes) {
  Table table;
  for (CsvRows rows{text, header.separator}; rows.next();) {
    const std::vector<std::string>& cells = rows.cells();
    const std::size_t width = filled_width(cells);
    if (rows.line() <= header.line || width == 0 || cells.front().starts_with('#')) {
      continue;
    }
    if (width > header.headings.size()) {
      throw InputError{fmt::format("line {} has {} cells, but there are {} headings in line {}{}",
                                   rows.line(), width, header.headings.size(), header.line,
                                   header.separator == ','
                                       ? ". Decimal commas need quotes, or semicolons between cells"
                                       : "")};
    }
    if (!rows.ended() && cells.size() < filled_width(header.headings)) {
      notes.push_back(
          fmt::format("passed over line {}, at which the file breaks off", rows.line()));
      continue;
    }
    table.lines.push_back(rows.line());
    for (const ColumnInfo& info : all_columns()) {
      if (const std::optional<Source>& source = sources[info.column]) {
        table.cells[info.column].push_back(source->place < width ? cells[source->place] : "");
      }
    }
  }
  return table;
}

/// Empty for a cell that has none. Only the rows that are `wanted` count.
template <typename Wanted>
std::vector<std::optional<double>> numbers_in(const Table& table, Column column,
                                              const Source& source, Wanted wanted,
                                              std::vector<std::string>& notes) {
  const Cells& cells = table.cells[column];
  const char decimal_mark = decimal_mark_of(cells);
  std::vector<std::optional<double>> numbers(cells.size());
  std::vector<std::size_t> unreadable;
  std::size_t filled = 0;
  for (std::size_t row = 0; row < cells.size(); ++row) {
    if (!wanted(row) || is_missing(cells[row])) {
      continue;
    }
    ++filled;
    if (const std::optional<double> number = number_in(cells[row], decimal_mark)) {
      numbers[row] = *number * source.factor;
    } else if (column == Column::time) {
      numbers[row] = clock_time_in(cells[row]);
    }
    if (!numbers[row]) {
      unreadable.push_back(row);
    }
  }
  if (unreadable.empty()) {
    return numbers;
  }
  const std::string first = fmt::format("line {} has {}", table.lines[unreadable.front()],
                                        in_quotes(cells[unreadable.front()]));
  if (unreadable.size() > std::max<std::size_t>(filled / 10, 2)) {
    throw InputError{fmt::format("column {} has no number in {} of {}: {}",
                                 in_quotes(source.heading), unreadable.size(),
                                 bus::counted(filled, "row"), first)};
  }
  notes.push_back(
      fmt::format("passed over {} with no number in column {}: {}",
                  bus::counted(unreadable.size(), column == Column::time ? "row" : "cell"),
                  in_quotes(source.heading), first));
  return numbers;
}

/// Rows out of order are sorted. But two recordings in one file would be shuffled together.
void refuse_restart(const std::vector<double>& times_s, const std::vector<std::uint64_t>& lines) {
  constexpr std::size_t kRun = 20;
  constexpr double kLongestStepBackS = 1;
  for (std::size_t row = kRun; row + kRun <= times_s.size(); ++row) {
    const std::span<const double> before = std::span{times_s}.subspan(row - kRun, kRun);
    const std::span<const double> after = std::span{times_s}.subspan(row, kRun);
    if (after.front() < before.back() - kLongestStepBackS && after.back() >= times_s.front() &&
        std::ranges::is_sorted(before) && std::ranges::is_sorted(after)) {
      throw InputError{fmt::format(
          "at line {} its time goes back from {} s to {} s, and runs on from there. Give each "
          "recording a file of its own",
          lines[row], before.back(), after.front())};
    }
  }
}

}  // namespace

void read_csv_rows(std::string_view text, const CsvHeader& header, const Sources& sources,
                   Drive& drive) {
  const Table table = table_in(text, header, sources, drive.notes);
  const auto times_s = numbers_in(
      table, Column::time, sources[Column::time].value(), [](std::size_t) { return true; },
      drive.notes);
  const auto is_timed = [&times_s](std::size_t row) { return times_s[row].has_value(); };

  std::vector<std::uint64_t> lines;
  bus::Tally untimed;
  for (std::size_t row = 0; row < times_s.size(); ++row) {
    if (const std::optional<double>& time_s = times_s[row]) {
      drive.times_s.push_back(*time_s);
      lines.push_back(table.lines[row]);
    } else if (is_missing(table.cells[Column::time][row])) {
      untimed.add(table.lines[row]);
    }
  }
  if (untimed.count > 0) {
    drive.notes.push_back(fmt::format("passed over {} with no time, the first at line {}",
                                      bus::counted(untimed.count, "row"), untimed.first_line));
  }
  refuse_restart(drive.times_s, lines);

  for (const ColumnInfo& info : all_columns().subspan(1)) {
    if (const std::optional<Source>& source = sources[info.column]) {
      const auto values = numbers_in(table, info.column, *source, is_timed, drive.notes);
      for (std::size_t row = 0; row < values.size(); ++row) {
        if (const std::optional<double>& value = values[row]) {
          drive.columns[info.column].add(times_s[row].value(), *value);
        }
      }
      // A run's signals.csv has all its columns, whatever the host sent.
      if (!drive.has(info.column) && source->heading != info.signal) {
        drive.notes.push_back(fmt::format("column {} has no values", in_quotes(source->heading)));
      }
    }
  }
}

}  // namespace steertwin::sim::drive
