#include "bus/log/formats/stamps.hpp"

#include <stdexcept>

#include "bus/log/formats/words.hpp"
#include "bus/log/limits.hpp"

namespace steertwin::bus {

using namespace std::chrono_literals;

std::optional<Time> span_in(std::string_view word, Time unit) {
  const char* const end = word.data() + word.size();
  std::uint64_t whole = 0;
  const auto [point, error] = std::from_chars(word.data(), end, whole);
  if (error != std::errc{} || whole >= static_cast<std::uint64_t>(Time::max() / unit)) {
    return std::nullopt;
  }
  Time span = static_cast<Time::rep>(whole) * unit;
  if (point == end) {
    return span;
  }
  if (*point != '.' && *point != ',') {
    return std::nullopt;
  }
  for (const char digit : std::string_view{point + 1, end}) {
    if (digit < '0' || digit > '9') {
      return std::nullopt;
    }
    unit /= 10;
    span += (digit - '0') * unit;
  }
  return span;
}

Time read_stamp(std::string_view word, Time unit) {
  const std::optional<Time> stamp = span_in(word, unit);
  if (!stamp) {
    reject("a time stamp", word);
  }
  return later_by(0s, *stamp);
}

Time later_by(Time stamp, Time span) {
  if (span >= log_limits::kLatestStamp - stamp) {
    throw std::invalid_argument{"the time stamp is past the year 2099"};
  }
  return stamp + span;
}

std::optional<Time> time_of_day_in(std::string_view word) {
  const std::size_t first = word.find(':');
  const std::size_t last = word.rfind(':');
  if (first == last) {
    return std::nullopt;
  }
  const auto hours = number_in(word.substr(0, first));
  const auto minutes = number_in(word.substr(first + 1, last - first - 1));
  const auto seconds = span_in(word.substr(last + 1), 1s);
  if (!hours || !minutes || !seconds || *hours > 23 || *minutes > 59 || *seconds >= 61s) {
    return std::nullopt;
  }
  return *hours * 1h + *minutes * 1min + *seconds;
}

std::optional<Time> since_1970(const Date& date) {
  const auto within = [](std::optional<std::uint32_t> part, unsigned lowest, unsigned highest) {
    return part && *part >= lowest && *part <= highest;
  };
  if (!within(date.year, 1970, 2099) || !within(date.month, 1, 12) || !within(date.day, 1, 31) ||
      !date.time_of_day) {
    return std::nullopt;
  }
  const auto day = std::chrono::year{static_cast<int>(*date.year)} /
                   std::chrono::month{*date.month} / std::chrono::day{*date.day};
  const Time stamp = std::chrono::sys_days{day}.time_since_epoch() + *date.time_of_day;
  if (!day.ok() || stamp >= log_limits::kLatestStamp) {
    return std::nullopt;
  }
  return stamp;
}

}  // namespace steertwin::bus
