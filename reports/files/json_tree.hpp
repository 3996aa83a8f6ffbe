#pragma once

#include <initializer_list>
#include <nlohmann/json.hpp>
#include <string>

namespace steertwin::reports {

using Json = nlohmann::ordered_json;

struct Member {
  const char* key;
  mutable Json value;
};

/// With room for some more. The library's own lists of pairs take five times as long, and an object
/// that outgrows its room copies all that it holds.
[[nodiscard]] Json object_of(std::initializer_list<Member> members);

/// On one line. A path need not be valid UTF-8, but this is.
[[nodiscard]] std::string dumped(const Json& value);

/// The same as a whole file, for people to read too.
[[nodiscard]] std::string indented(const Json& value);

}  // namespace steertwin::reports
