#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "sim/drive/drive.hpp"

// What a drive's columns are called, and the units that they may come in.
namespace steertwin::sim::drive {

struct Unit {
  std::string_view name;
  /// To the column's own unit.
  double factor = 1;
  /// Other spellings, as `plain_name` gives them.
  std::array<std::string_view, 3> spellings{};
};

struct ColumnInfo {
  Column column;
  std::string_view name;
  /// The name without its unit.
  std::string_view stem;
  /// Its name in a signals.csv.
  std::string_view signal;
  /// The column's own comes first.
  std::span<const Unit> units;
  /// No car gives more.
  double most = 0;
};

[[nodiscard]] std::span<const ColumnInfo> all_columns();
[[nodiscard]] const ColumnInfo& info_of(Column column);

/// In lower case, and with one "_" between its words: "Speed (km/h)" gives "speed_km_h".
[[nodiscard]] std::string plain_name(std::string_view heading);

/// The unit that the heading gives, if it names this column.
[[nodiscard]] const Unit* unit_in_heading(const ColumnInfo& column, std::string_view heading);

/// Where the user says that a column is.
struct Mapping {
  /// Empty to leave the column out. The column's own name stands for any usual heading.
  std::string heading;
  /// Without one, the heading or the column gives the unit.
  std::optional<double> factor{};
  double sign = 1;
};
using ColumnMap = ByColumn<std::optional<Mapping>>;

/// Takes NAME=HEADING, NAME=HEADING:UNIT or NAME=. Throws `InputError`.
void add_mapping(std::string_view option, ColumnMap& map);

/// As a user would type it.
[[nodiscard]] std::string mapping_option(Column column, std::string_view heading,
                                         std::string_view unit = {});

}  // namespace steertwin::sim::drive
