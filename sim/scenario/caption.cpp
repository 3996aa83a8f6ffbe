#include "sim/scenario/caption.hpp"

#include <fmt/format.h>

#include <ranges>

#include "sim/input/json_fields.hpp"

namespace steertwin::sim {
namespace {

std::string words_of(const Json& value);

std::string words_of_list(const Json& list) {
  constexpr std::size_t kShown = 6;  // a table may have thousands of rows
  std::vector<std::string> items;
  for (const Json& item : list.children | std::views::take(kShown)) {
    items.push_back(words_of(item));
  }
  return fmt::format("[{}{}]", fmt::join(items, ", "),
                     list.children.size() > kShown ? ", ..." : "");
}

std::string words_of_object(const Json& object) {
  std::vector<std::string> members;
  for (const Json& member : object.children) {
    const bool nested = member.type == Json::Type::object;
    members.push_back(nested ? fmt::format("{}=({})", member.key, words_of(member))
                             : fmt::format("{}={}", member.key, words_of(member)));
  }
  return fmt::format("{}", fmt::join(members, " "));
}

std::string words_of(const Json& value) {
  if (value.type == Json::Type::list) {
    return words_of_list(value);
  }
  return value.type == Json::Type::object ? words_of_object(value) : value.text;
}

}  // namespace

std::string caption_of(const Json& entry, std::string_view keyword) {
  const Json* const subject = find_member(entry, keyword);
  std::string text = fmt::format("{} {}", keyword, words_of(*subject));
  for (const Json& member : entry.children) {
    if (same_name(member.key, "signals")) {
      text += " " + words_of(member);
    } else if (&member != subject && !same_name(member.key, "at")) {
      text += fmt::format(" {} {}", member.key, words_of(member));
    }
  }
  return text;
}

}  // namespace steertwin::sim
