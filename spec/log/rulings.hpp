#pragma once

#include "spec/log/traffic.hpp"

namespace steertwin::spec::log {

/// Turns the monitors' checks into what the log proves: a check stays failed only for a documented
/// rule, broken where the log has no flaw. It adds the requirements that no monitor judges, and
/// sorts them all.
void rule_on(std::vector<Check>& checks, const Recording& recording, const Traffic& traffic,
             const Allowances& allowances);

}  // namespace steertwin::spec::log
