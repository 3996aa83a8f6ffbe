#include "reports/console/table.hpp"

#include <fmt/format.h>

#include "sim/input/names.hpp"

namespace steertwin::reports {

std::string aligned(const Table& table, std::string_view indent) {
  std::vector<std::size_t> widths(table.front().size());
  for (const Row& cells : table) {
    for (std::size_t column = 0; column < cells.size(); ++column) {
      widths[column] = std::max(widths[column], cells[column].size());
    }
  }
  std::string text;
  for (const Row& cells : table) {
    std::string line;
    for (std::size_t column = 0; column < cells.size(); ++column) {
      line += fmt::format("{:<{}}  ", cells[column].empty() ? "-" : cells[column], widths[column]);
    }
    text += fmt::format("{}{}\n", indent, sim::trimmed(line));
  }
  return text;
}

}  // namespace steertwin::reports
