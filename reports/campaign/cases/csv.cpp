#include "reports/campaign/cases/csv.hpp"

#include "reports/text.hpp"
#include "sim/input/numbers.hpp"

namespace steertwin::reports {
namespace {

/// Moves a cell in quotes, of which `line` starts with the first, into `cell`.
void take_quoted(std::string_view& line, std::string& cell) {
  while (line.starts_with('"')) {
    const std::size_t closing = std::min(line.find('"', 1), line.size());
    cell += line.substr(1, closing - 1);
    line.remove_prefix(std::min(closing + 1, line.size()));
    cell += line.starts_with('"') ? "\"" : "";
  }
}

}  // namespace

std::string csv_cell(std::string_view text) {
  std::string cell = printable(text);
  if (cell.find_first_of("=+-@'") == 0 && !sim::parse_number(cell)) {
    cell.insert(cell.begin(), '\'');
  }
  if (cell.find_first_of(",;\"") == std::string::npos) {
    return cell;
  }
  std::string quoted = "\"";
  for (const char character : cell) {
    quoted.append(character == '"' ? 2 : 1, character);
  }
  return quoted + '"';
}

void split_csv_line(std::string_view line, std::vector<std::string>& cells) {
  std::size_t count = 0;
  for (bool more = true; more; ++count) {
    std::string& cell = count < cells.size() ? cells[count] : cells.emplace_back();
    cell.clear();
    take_quoted(line, cell);
    const std::size_t comma = line.find(',');
    cell += line.substr(0, comma);
    cell.erase(0, cell.starts_with('\'') ? 1 : 0);
    more = comma != std::string_view::npos;
    line.remove_prefix(more ? comma + 1 : 0);
  }
  cells.resize(count);
}

}  // namespace steertwin::reports
