#pragma once

#include "sim/drive/csv_header.hpp"

namespace steertwin::sim::drive {

/// Adds the rows below the header, in the file's order. Throws `InputError`.
void read_csv_rows(std::string_view text, const CsvHeader& header, const Sources& sources,
                   Drive& drive);

}  // namespace steertwin::sim::drive
