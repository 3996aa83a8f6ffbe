#pragma once

#include <cstdint>
#include <optional>
#include <span>

#include "bus/time.hpp"
#include "sim/input/json.hpp"
#include "sim/input/names.hpp"
#include "sim/input/range.hpp"

// Typed access to JSON values. All of it throws `JsonError`.
namespace steertwin::sim {

/// An object whose keys must all be known ones.
class Fields {
 public:
  Fields(const Json& object, const Names& known_keys);

  [[nodiscard]] const Json* find(std::string_view key) const;
  [[nodiscard]] const Json& require(std::string_view key) const;

 private:
  const Json* object_;
};

/// Looks up one key without minding the others.
[[nodiscard]] const Json* find_member(const Json& object, std::string_view key);
[[nodiscard]] const Json& require_member(const Json& object, std::string_view key);

/// Which one of `keywords` the object has as a key. None or several is an error.
[[nodiscard]] std::size_t kind_of(const Json& object, const Names& keywords);

[[nodiscard]] std::span<const Json> as_list(const Json& value);
/// The members, each with its `key`.
[[nodiscard]] std::span<const Json> as_object(const Json& value);
[[nodiscard]] const std::string& as_text(const Json& value);
/// Also takes true, false, and a number in quotes, which is what "-$variable" becomes.
[[nodiscard]] double as_number(const Json& value);
[[nodiscard]] double as_number(const Json& value, Range range, std::string_view unit = {});
/// Seconds, or text with a unit; from zero to the limit on durations.
[[nodiscard]] bus::Time as_time(const Json& value);
[[nodiscard]] bus::Time as_positive_time(const Json& value);
[[nodiscard]] std::uint64_t as_seed(const Json& value);
/// The index of the name that the value's text gives.
[[nodiscard]] std::size_t as_choice(const Json& value, std::string_view kind, const Names& names);

/// Call it ahead of all else, since another version's keys would only seem misspelt.
void check_version(const Json& root);

/// Says that `value` lies outside `range`.
[[nodiscard]] std::string out_of_range(double value, Range range, std::string_view unit);

/// Calls `reader()`, and pins any plain `InputError` from it on `where`.
template <typename Reader>
auto blaming(const Json& where, Reader reader) {
  try {
    return reader();
  } catch (const JsonError&) {
    throw;
  } catch (const InputError& error) {
    throw JsonError{where, error.what()};
  }
}

}  // namespace steertwin::sim
