#include "spec/check.hpp"

#include <algorithm>

namespace steertwin::spec {

std::string_view name_of(Status status) {
  switch (status) {
    case Status::passed:
      return "passed";
    case Status::failed:
      return "failed";
    case Status::not_exercised:
      return "not_exercised";
    case Status::note:
      break;
  }
  return "note";
}

std::optional<Status> status_of(std::string_view requirement, std::span<const Check> checks) {
  for (const Status status :
       {Status::failed, Status::note, Status::passed, Status::not_exercised}) {
    if (std::ranges::any_of(checks, [&](const Check& check) {
          return check.status == status && check.requirement == requirement;
        })) {
      return status;
    }
  }
  return std::nullopt;
}

}  // namespace steertwin::spec
