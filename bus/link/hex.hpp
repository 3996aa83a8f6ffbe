#pragma once

#include <charconv>
#include <cstdint>
#include <optional>
#include <string_view>

namespace steertwin::bus {

/// Hex digits that fill the text.
[[nodiscard]] inline std::optional<std::uint64_t> parse_hex(std::string_view text) {
  std::uint64_t value = 0;
  const char* const end = text.data() + text.size();
  const auto [stop, error] = std::from_chars(text.data(), end, value, 16);
  return error == std::errc{} && stop == end ? std::optional{value} : std::nullopt;
}

}  // namespace steertwin::bus
