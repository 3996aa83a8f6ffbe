#pragma once

#include "bus/platform.hpp"
#include "reports/files/run_json.hpp"

namespace steertwin::reports {

/// What a page must know of a platform: its requirements, its signals, and how to decode its
/// messages. reports/page/types.d.ts gives the form.
[[nodiscard]] Json catalog_of(bus::Platform platform);

}  // namespace steertwin::reports
