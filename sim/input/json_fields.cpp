#include "sim/input/json_fields.hpp"

#include <fmt/format.h>

#include <array>
#include <cmath>

#include "sim/input/limits.hpp"
#include "sim/input/numbers.hpp"

namespace steertwin::sim {
namespace {

[[noreturn]] void refuse_type(const Json& value, std::string_view expected) {
  std::string found = value.text;
  if (value.type == Json::Type::text) {
    found = in_quotes(value.text);
  } else if (value.type == Json::Type::list) {
    found = "a list";
  } else if (value.type == Json::Type::object) {
    found = "an object";
  }
  throw JsonError{value, fmt::format("expected {}, but found {}", expected, found)};
}

}  // namespace

Fields::Fields(const Json& object, const Names& known_keys) : object_{&object} {
  for (const Json& member : as_object(object)) {
    if (!find_name(member.key, known_keys)) {
      throw JsonError{member, unknown_name("key", member.key, known_keys)};
    }
  }
}

const Json* Fields::find(std::string_view key) const {
  return find_member(*object_, key);
}

const Json& Fields::require(std::string_view key) const {
  return require_member(*object_, key);
}

const Json& require_member(const Json& object, std::string_view key) {
  const Json* const member = find_member(object, key);
  if (member == nullptr) {
    throw JsonError{object, fmt::format("\"{}\" is missing", key)};
  }
  return *member;
}

const Json* find_member(const Json& object, std::string_view key) {
  for (const Json& member : as_object(object)) {
    if (same_name(trimmed(member.key), key)) {
      return &member;
    }
  }
  return nullptr;
}

std::size_t kind_of(const Json& object, const Names& keywords) {
  std::optional<std::size_t> kind;
  for (const Json& member : as_object(object)) {
    const std::optional<std::size_t> keyword = find_name(member.key, keywords);
    if (keyword && kind) {
      throw JsonError{member, fmt::format(R"("{}" and "{}" each need an entry of their own)",
                                          keywords[*kind], keywords[*keyword])};
    }
    kind = keyword ? keyword : kind;
  }
  if (kind) {
    return *kind;
  }
  for (const Json& member : object.children) {
    if (member.key.size() > 2 && nearest_name(member.key, keywords)) {
      throw JsonError{member, unknown_name("key", member.key, keywords)};
    }
  }
  throw JsonError{object, fmt::format("it needs one of the keys {}", fmt::join(keywords, ", "))};
}

std::span<const Json> as_list(const Json& value) {
  if (value.type != Json::Type::list) {
    refuse_type(value, "a list [...]");
  }
  return value.children;
}

std::span<const Json> as_object(const Json& value) {
  if (value.type != Json::Type::object) {
    refuse_type(value, "an object {...}");
  }
  return value.children;
}

const std::string& as_text(const Json& value) {
  if (value.type != Json::Type::text) {
    refuse_type(value, "text in quotes");
  }
  return value.text;
}

double as_number(const Json& value) {
  if (value.type == Json::Type::number) {
    return value.number;
  }
  const std::optional<double> number = parse_number_or_flag(value.text);
  if (!number) {
    refuse_type(value, "a number");
  }
  return *number;
}

double as_number(const Json& value, Range range, std::string_view unit) {
  const double number = as_number(value);
  if (!range.holds(number)) {
    throw JsonError{value, out_of_range(number, range, unit)};
  }
  return number;
}

bus::Time as_time(const Json& value) {
  const std::optional<double> seconds = parse_seconds(value.text);
  if (!seconds) {
    refuse_type(value, R"(a time, such as 1.5, "1.5s", "20ms" or "250us")");
  }
  if (*seconds < 0) {
    throw JsonError{value, "a time cannot be negative"};
  }
  if (*seconds > bus::to_seconds(limits::kDuration)) {
    throw JsonError{value, fmt::format("{} is past the limit of {} hours", in_quotes(value.text),
                                       limits::kDuration.count())};
  }
  return bus::from_seconds(*seconds);
}

bus::Time as_positive_time(const Json& value) {
  const bus::Time time = as_time(value);
  if (time == bus::Time::zero()) {
    throw JsonError{value, "this time must be above zero"};
  }
  return time;
}

std::uint64_t as_seed(const Json& value) {
  const std::optional<std::uint64_t> seed = parse_whole_number(value.text);
  if (!seed) {
    throw JsonError{value, "a seed is a whole number from 0 to 2^64 - 1"};
  }
  return *seed;
}

void check_version(const Json& root) {
  const Json* const version = find_member(root, "version");
  if (version != nullptr && as_number(*version) != 1) {
    throw JsonError{*version, fmt::format("this release reads version 1, not {}", version->text)};
  }
}

std::size_t as_choice(const Json& value, std::string_view kind, const Names& names) {
  return blaming(value, [&] { return index_of_name(kind, as_text(value), names); });
}

std::string out_of_range(double value, Range range, std::string_view unit) {
  return fmt::format("{:.10g} is outside the range {:.10g} to {:.10g}{}{}", value, range.min,
                     range.max, unit.empty() ? "" : " ", unit);
}

}  // namespace steertwin::sim
