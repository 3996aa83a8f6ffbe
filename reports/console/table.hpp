#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace steertwin::reports {

using Row = std::vector<std::string>;
/// The first row is the heading.
using Table = std::vector<Row>;

/// In columns, with a dash for an empty cell.
[[nodiscard]] std::string aligned(const Table& table, std::string_view indent = {});

}  // namespace steertwin::reports
