#pragma once

#include "spec/log/findings.hpp"

namespace steertwin::spec::log {

/// Why something happened.
struct Cause {
  std::string text{};
  Party party = Party::unknown;
  std::vector<Entry> frames{};
};

/// Of an engagement.
[[nodiscard]] Cause asked_by(const std::optional<Entry>& request);

/// `shown_by` is the report in which it is first seen.
[[nodiscard]] Event event_of(std::string what, const Entry& shown_by, Cause cause);

}  // namespace steertwin::spec::log
