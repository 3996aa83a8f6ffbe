#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

// Users' names match in any letter case, and a miss suggests the nearest.
namespace steertwin::sim {

using Names = std::vector<std::string_view>;

[[nodiscard]] std::string lower_case(std::string_view text);
[[nodiscard]] bool same_name(std::string_view first, std::string_view second);
[[nodiscard]] std::string_view trimmed(std::string_view text);

/// In double quotes, shortened if long, and with control characters made harmless.
[[nodiscard]] std::string in_quotes(std::string_view text);

/// One word for a POSIX shell.
[[nodiscard]] std::string shell_quoted(std::string_view word);

[[nodiscard]] std::optional<std::size_t> find_name(std::string_view name, const Names& names);

/// The one that `name` could be a slip for, if any.
[[nodiscard]] std::optional<std::string_view> nearest_name(std::string_view name,
                                                           const Names& names);

/// Says that `name` is no known `kind`, which is nearest, and which there are if they are few.
[[nodiscard]] std::string unknown_name(std::string_view kind, std::string_view name,
                                       const Names& names);

/// Throws `InputError` with `unknown_name` if there is no match.
[[nodiscard]] std::size_t index_of_name(std::string_view kind, std::string_view name,
                                        const Names& names);

/// The `name` members of a table's rows.
template <typename Table>
[[nodiscard]] Names names_in(const Table& table) {
  Names names;
  names.reserve(std::size(table));
  for (const auto& row : table) {
    names.emplace_back(row.name);
  }
  return names;
}

}  // namespace steertwin::sim
