#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

// Numbers as users type them. Each is empty for a text that is none.
namespace steertwin::sim {

/// A finite number that fills the text.
[[nodiscard]] std::optional<double> parse_number(std::string_view text);
/// Also true and false, as 1 and 0.
[[nodiscard]] std::optional<double> parse_number_or_flag(std::string_view text);
/// A number of seconds, or a number with a unit of time.
[[nodiscard]] std::optional<double> parse_seconds(std::string_view text);
/// Decimal digits that fill the text.
[[nodiscard]] std::optional<std::uint64_t> parse_whole_number(std::string_view text);

}  // namespace steertwin::sim
