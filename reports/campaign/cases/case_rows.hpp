#pragma once

#include <filesystem>
#include <functional>
#include <string>
#include <string_view>

#include "sim/campaign/campaign.hpp"

// cases.csv. Each row is one line, so a row that was cut short is known by its missing line end.
namespace steertwin::reports {

// Both end in a line feed.
[[nodiscard]] std::string header_of(const sim::Description& description);
[[nodiscard]] std::string row_of(const sim::Case& each, const sim::Description& description);

struct RowsRead {
  std::uint64_t count = 0;
  /// Of the header and the whole rows.
  std::uint64_t bytes = 0;
  /// Of the rows, whatever their line ends.
  std::uint64_t digest = 0;
};

/// Passes on each whole row, as a case and as its line. Throws `sim::InputError` at a line that is
/// not the shard's next case.
RowsRead read_rows(const std::filesystem::path& path, const sim::Description& description,
                   const std::function<void(const sim::Case&, std::string_view)>& on_row);

}  // namespace steertwin::reports
