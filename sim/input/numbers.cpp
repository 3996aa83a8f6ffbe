#include "sim/input/numbers.hpp"

#include <array>
#include <charconv>
#include <cmath>

#include "sim/input/names.hpp"

namespace steertwin::sim {
namespace {

template <typename Number>
std::optional<Number> parse_all(std::string_view text) {
  text = trimmed(text);
  if (text.starts_with('+')) {
    text.remove_prefix(1);
  }
  Number number{};
  const char* const end = text.data() + text.size();
  const auto [stop, error] = std::from_chars(text.data(), end, number);
  return error == std::errc{} && stop == end ? std::optional{number} : std::nullopt;
}

}  // namespace

std::optional<double> parse_number(std::string_view text) {
  const std::optional<double> number = parse_all<double>(text);
  return number && std::isfinite(*number) ? number : std::nullopt;
}

std::optional<double> parse_number_or_flag(std::string_view text) {
  if (same_name(text, "true") || same_name(text, "false")) {
    return same_name(text, "true") ? 1 : 0;
  }
  return parse_number(text);
}

std::optional<std::uint64_t> parse_whole_number(std::string_view text) {
  return parse_all<std::uint64_t>(text);
}

std::optional<double> parse_seconds(std::string_view text) {
  struct Unit {
    std::string_view suffix;
    double seconds;
  };
  constexpr std::array<Unit, 8> kUnits{{{"ms", 1e-3},
                                        {"us", 1e-6},
                                        {"\u00B5s", 1e-6},
                                        {"\u03BCs", 1e-6},
                                        {"s", 1},
                                        {"min", 60},
                                        {"h", 3600},
                                        {"", 1}}};
  const std::string lower = lower_case(trimmed(text));
  for (const Unit& unit : kUnits) {
    if (lower.ends_with(unit.suffix)) {
      const auto number = parse_number(lower.substr(0, lower.size() - unit.suffix.size()));
      return number ? std::optional{*number * unit.seconds} : std::nullopt;
    }
  }
  return std::nullopt;
}

}  // namespace steertwin::sim
