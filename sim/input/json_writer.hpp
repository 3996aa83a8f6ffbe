#pragma once

#include <string>
#include <string_view>

#include "sim/input/json.hpp"

namespace steertwin::sim {

/// On one line.
[[nodiscard]] std::string text_of(const Json& value);
[[nodiscard]] std::string json_string(const std::string& text);

/// Adds one of this type if there is none.
Json& member_of(Json& object, std::string_view key, Json::Type type);

/// A text that is a number in JSON becomes one. Any other means the same in quotes.
void set_member(Json& object, std::string_view key, const std::string& text);

}  // namespace steertwin::sim
