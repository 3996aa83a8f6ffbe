#include "reports/files/json_tree.hpp"

namespace steertwin::reports {

Json object_of(std::initializer_list<Member> members) {
  constexpr std::size_t kSpareRoom = 12;
  Json object(Json::value_t::object);
  auto& entries = object.get_ref<Json::object_t&>();
  entries.reserve(members.size() + kSpareRoom);
  for (const Member& member : members) {
    entries.emplace_back(member.key, std::move(member.value));
  }
  return object;
}

std::string dumped(const Json& value) {
  return value.dump(-1, ' ', false, Json::error_handler_t::replace);
}

std::string indented(const Json& value) {
  return value.dump(2, ' ', false, Json::error_handler_t::replace) + "\n";
}

}  // namespace steertwin::reports
