#pragma once

#include "reports/files/run_json.hpp"

// As results.json has them, so that Python sees the same fields.
namespace steertwin::python {

[[nodiscard]] inline reports::Json checks_json(std::span<const spec::Check> checks) {
  reports::Json list = reports::Json::array();
  for (const spec::Check& check : checks) {
    list.push_back(reports::to_json(check));
  }
  return list;
}

[[nodiscard]] inline reports::Json events_json(const sim::EventLog& events) {
  reports::Json list = reports::Json::array();
  for (const sim::EventLog::Entry& entry : events.entries()) {
    list.push_back(reports::to_json(entry, events));
  }
  return list;
}

}  // namespace steertwin::python
