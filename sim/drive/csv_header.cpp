#include "sim/drive/csv_header.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "sim/drive/csv_text.hpp"
#include "sim/input/input_error.hpp"
#include "sim/input/names.hpp"

namespace steertwin::sim::drive {
namespace {

constexpr std::uint64_t kTitleLines = 200;

bool is_mapped_to(const Mapping& mapping, std::string_view heading) {
  const std::string plain = plain_name(heading);
  return !mapping.heading.empty() && (same_name(mapping.heading, heading) ||
                                      (!plain.empty() && plain == plain_name(mapping.heading)));
}

bool stands_for(const ColumnInfo& column, std::string_view heading, const ColumnMap& map) {
  const std::optional<Mapping>& mapping = map[column.column];
  if (mapping && is_mapped_to(*mapping, heading)) {
    return true;
  }
  const bool as_usual = !mapping || mapping->heading == column.name;
  return as_usual && unit_in_heading(column, heading) != nullptr;
}

std::size_t count_known(const std::vector<std::string>& cells, const ColumnMap& map) {
  return static_cast<std::size_t>(std::ranges::count_if(all_columns(), [&](const auto& column) {
    return std::ranges::any_of(cells,
                               [&](const auto& cell) { return stands_for(column, cell, map); });
  }));
}

std::size_t count_numbers(const std::vector<std::string>& cells) {
  return static_cast<std::size_t>(std::ranges::count_if(
      cells, [](const std::string& cell) { return number_in(cell, '.').has_value(); }));
}

/// With no heading that we know, the one to quote is the first of the rows of words that stand as
/// wide as the numbers. Units may follow it.
CsvHeader header_above_numbers(std::string_view text) {
  CsvHeader best;
  for (const char separator : kSeparators.substr(0, kSeparators.find(' '))) {
    CsvHeader above;
    for (CsvRows rows{text, separator}; rows.next() && rows.line() <= kTitleLines;) {
      const std::vector<std::string>& cells = rows.cells();
      if (count_numbers(cells) < 2) {
        if (cells.size() != above.headings.size() || std::ranges::count(above.headings, "") > 1) {
          above = {.separator = separator, .line = rows.line(), .headings = cells};
        }
        continue;
      }
      if (above.headings.size() > std::max<std::size_t>(best.headings.size(), 1)) {
        best = std::move(above);
      }
      break;
    }
  }
  return best;
}

/// Its first letters, or for one of the wheel a word of its own.
bool looks_like(const ColumnInfo& column, std::string_view heading) {
  constexpr ByColumn<std::array<std::string_view, 2>> kHints{{{{"time", "stamp"},
                                                               {"speed", "vel"},
                                                               {"angle", "swa"},
                                                               {"command", "cmd"},
                                                               {"torque", "trq"},
                                                               {"yaw", "gyro"},
                                                               {"lateral", "lat_acc"},
                                                               {"enabled", "engaged"},
                                                               {"svel", "max_rate"}}}};
  const std::string name = plain_name(heading);
  return std::ranges::any_of(kHints[column.column], [&name](std::string_view hint) {
    return name.find(hint) != std::string::npos;
  });
}

std::string listed(const std::vector<std::string>& headings) {
  constexpr std::size_t kMostShown = 12;
  std::vector<std::string> shown;
  for (const std::string& heading :
       std::span{headings}.first(std::min(headings.size(), kMostShown))) {
    shown.push_back(in_quotes(heading));
  }
  return fmt::format("{}{}", fmt::join(shown, ", "), headings.size() > kMostShown ? ", ..." : "");
}

std::string how_to_map(const ColumnInfo& column, std::string_view heading) {
  std::string option = mapping_option(column.column, heading);
  if (column.units.size() == 1) {
    return option;
  }
  return fmt::format("{}, with :{} after it if that is its unit", option,
                     fmt::join(names_in(column.units.subspan(1)), " or :"));
}

std::optional<Source> source_of(const ColumnInfo& column, const CsvHeader& header,
                                const ColumnMap& map) {
  const std::optional<Mapping>& mapping = map[column.column];
  std::optional<Source> source;
  const auto is_exact = [&](const std::string& heading) {
    return same_name(heading, mapping ? mapping->heading : column.name);
  };
  const bool has_exact = std::ranges::any_of(header.headings, is_exact);
  for (std::size_t place = 0; place < header.headings.size(); ++place) {
    const std::string& heading = header.headings[place];
    if (!stands_for(column, heading, map) || (has_exact && !is_exact(heading))) {
      continue;
    }
    if (source) {
      throw InputError{fmt::format("columns {} and {} are both {}. Rename one, or give {}",
                                   source->place + 1, place + 1, column.name,
                                   mapping_option(column.column, "HEADING"))};
    }
    const Unit* const unit = unit_in_heading(column, heading);
    const double implied = unit != nullptr ? unit->factor : 1;
    source = {place, heading,
              mapping ? mapping->sign * mapping->factor.value_or(implied) : implied};
  }
  if (!source && mapping && !mapping->heading.empty()) {
    throw InputError{fmt::format("it has no column {}, to take as {}. Its columns are {}",
                                 in_quotes(mapping->heading), column.name,
                                 listed(header.headings))};
  }
  return source;
}

}  // namespace

CsvHeader find_header(std::string_view text, const ColumnMap& map) {
  CsvHeader best;
  for (const char separator : kSeparators) {
    for (CsvRows rows{text, separator}; rows.next() && rows.line() <= kTitleLines;) {
      if (count_numbers(rows.cells()) > rows.cells().size() / 2) {
        continue;
      }
      if (const std::size_t known = count_known(rows.cells(), map); known > best.known) {
        best = {separator, rows.line(), rows.cells(), known};
      }
    }
  }
  return best.known > 0 ? best : header_above_numbers(text);
}

Sources sources_in(const CsvHeader& header, const ColumnMap& map, std::vector<std::string>& notes) {
  Sources sources;
  std::vector<std::string> unused = header.headings;
  for (const ColumnInfo& column : all_columns()) {
    sources[column.column] = source_of(column, header, map);
    std::erase_if(unused, [&](const std::string& heading) {
      return stands_for(column, heading, map) || stands_for(column, heading, {});
    });
  }
  for (const ColumnInfo& column : all_columns()) {
    if (sources[column.column]) {
      continue;
    }
    const auto likely = std::ranges::find_if(
        unused, [&column](const std::string& heading) { return looks_like(column, heading); });
    const bool steers = sources[Column::angle] || sources[Column::command];
    if (column.column == Column::time || column.column == Column::speed ||
        (column.column == Column::angle && !steers)) {
      throw InputError{fmt::format(
          "it has no column {}{}. Its columns are {}. If one of those is it, give {}", column.name,
          column.column == Column::angle ? ", nor steering_command_deg" : "",
          listed(header.headings),
          how_to_map(column, likely == unused.end() ? "HEADING" : *likely))};
    }
    if (likely != unused.end() && !map[column.column]) {
      notes.push_back(fmt::format("column {} is not used. If it is {}, give {}", in_quotes(*likely),
                                  column.name, how_to_map(column, *likely)));
    }
  }
  return sources;
}

}  // namespace steertwin::sim::drive
