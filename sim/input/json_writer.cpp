#include "sim/input/json_writer.hpp"

#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "sim/input/names.hpp"
#include "sim/input/numbers.hpp"

namespace steertwin::sim {

std::string json_string(const std::string& text) {
  return nlohmann::json(text).dump(-1, ' ', false, nlohmann::json::error_handler_t::replace);
}

std::string text_of(const Json& value) {
  if (value.type != Json::Type::list && value.type != Json::Type::object) {
    const std::string plain = value.type == Json::Type::null ? "null" : value.text;
    return value.type == Json::Type::text ? json_string(value.text) : plain;
  }
  const bool is_list = value.type == Json::Type::list;
  std::vector<std::string> items;
  items.reserve(value.children.size());
  for (const Json& child : value.children) {
    items.push_back(is_list ? text_of(child) : json_string(child.key) + ": " + text_of(child));
  }
  return fmt::format("{}{}{}", is_list ? '[' : '{', fmt::join(items, ", "), is_list ? ']' : '}');
}

Json& member_of(Json& object, std::string_view key, Json::Type type) {
  for (Json& member : object.children) {
    if (same_name(trimmed(member.key), key)) {
      return member;
    }
  }
  return object.children.emplace_back(
      Json{.type = type, .line = object.line, .key = std::string{key}});
}

void set_member(Json& object, std::string_view key, const std::string& text) {
  Json& member = member_of(object, key, Json::Type::text);
  const std::optional<double> number = parse_number(text);
  member.type = number && nlohmann::json::accept(text) ? Json::Type::number : Json::Type::text;
  member.number = number.value_or(0);
  member.text = text;
}

}  // namespace steertwin::sim
