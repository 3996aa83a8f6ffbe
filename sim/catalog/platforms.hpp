#pragma once

#include <string_view>

#include "bus/platform.hpp"

namespace steertwin::sim {

/// Throws `InputError`.
[[nodiscard]] bus::Platform platform_named(std::string_view name);

/// Throws `InputError` if the platform has none to measure or to replace.
void require_angle_servo(bus::Platform platform);

}  // namespace steertwin::sim
