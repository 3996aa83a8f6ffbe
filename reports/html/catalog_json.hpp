#pragma once

#include <string>

#include "bus/platform.hpp"

namespace steertwin::reports {

/// What a page must know of a platform: its requirements, its signals, and how to decode its
/// messages. reports/page/types.d.ts gives the form of this JSON.
[[nodiscard]] std::string catalog_of(bus::Platform platform);

}  // namespace steertwin::reports
