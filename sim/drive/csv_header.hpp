#pragma once

#include "sim/drive/columns.hpp"

// Finds a table's headings, and tells which column each is.
namespace steertwin::sim::drive {

struct CsvHeader {
  char separator = ',';
  std::uint64_t line = 0;
  std::vector<std::string> headings;
  /// How many of them are of a drive.
  std::size_t known = 0;
};

/// The likeliest of the text's first rows. It has no headings if the text is no table.
[[nodiscard]] CsvHeader find_header(std::string_view text, const ColumnMap& map);

struct Source {
  std::size_t place = 0;
  std::string heading;
  double factor = 1;
};
using Sources = ByColumn<std::optional<Source>>;

/// Throws `InputError` if a column that is needed or mapped is not there, or is there twice.
[[nodiscard]] Sources sources_in(const CsvHeader& header, const ColumnMap& map,
                                 std::vector<std::string>& notes);

}  // namespace steertwin::sim::drive
