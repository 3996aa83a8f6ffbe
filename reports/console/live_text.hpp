#pragma once

#include <string>

#include "sim/live/client.hpp"
#include "sim/rig/rig.hpp"

namespace steertwin::reports {

/// The time, the angle, the speed, the steering's state and its last cause, on one line.
[[nodiscard]] std::string status_line(const sim::Rig& rig, std::size_t listeners);

[[nodiscard]] std::string account_line(const sim::live::Account& account);

}  // namespace steertwin::reports
