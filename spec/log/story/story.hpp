#pragma once

#include "spec/conditions.hpp"
#include "spec/log/recording.hpp"

// Each engagement, disengagement and refusal of a recording, with its first cause.
namespace steertwin::spec::log {

[[nodiscard]] std::vector<Event> dataspeed_story(const Recording& recording,
                                                 const Tolerances& tolerances);
[[nodiscard]] std::vector<Event> oscc_story(const Recording& recording,
                                            const Tolerances& tolerances);

}  // namespace steertwin::spec::log
