#pragma once

#include "spec/log/traffic.hpp"

namespace steertwin::spec::log {

/// Those of the platform's timeouts that ran at some time in the recording. For oscc_v1_2, which
/// has none, it gives that of the version before.
[[nodiscard]] std::vector<Timeout> measure_timeouts(const Recording& recording,
                                                    const Traffic& traffic);

}  // namespace steertwin::spec::log
