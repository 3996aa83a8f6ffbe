#pragma once

#include <vector>

#include "bus/platform.hpp"

namespace steertwin::bus {

/// Those of OSCC's steering module and of its gateway, in id order.
[[nodiscard]] std::vector<Message> oscc_messages(Platform platform);

}  // namespace steertwin::bus
