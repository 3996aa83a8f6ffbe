#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

#include "bus/time.hpp"

// No stamp passes through a double, which cannot hold the nanoseconds since 1970.
namespace steertwin::bus {

/// Digits with a fraction after a point or a comma, as a count of `unit`.
[[nodiscard]] std::optional<Time> span_in(std::string_view word, Time unit);
/// The same, but throws `std::invalid_argument` for anything else, or if it is past the limit.
[[nodiscard]] Time read_stamp(std::string_view word, Time unit);
/// The sum of two stamps. Throws `std::invalid_argument` if it is past the limit.
[[nodiscard]] Time later_by(Time stamp, Time span);

/// "15:06:13" or "15:06:13.191".
[[nodiscard]] std::optional<Time> time_of_day_in(std::string_view word);

struct Date {
  std::optional<std::uint32_t> year;
  std::optional<std::uint32_t> month;
  std::optional<std::uint32_t> day;
  std::optional<Time> time_of_day;
};

/// Takes it as UTC. Gives nothing for a date that is incomplete, impossible or out of range.
[[nodiscard]] std::optional<Time> since_1970(const Date& date);

}  // namespace steertwin::bus
