#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace steertwin::reports {

/// One cell on one line, which no spreadsheet takes for a formula: such text gets an apostrophe.
[[nodiscard]] std::string csv_cell(std::string_view text);

/// Undoes that for each cell of a line. `cells` keeps its memory from call to call.
void split_csv_line(std::string_view line, std::vector<std::string>& cells);

}  // namespace steertwin::reports
