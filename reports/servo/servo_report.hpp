#pragma once

#include <string>

#include "reports/html/page.hpp"
#include "sim/servo/analysis.hpp"

// `controller` is the name of a user's control law, or empty for the built-in servo.
namespace steertwin::reports {

inline constexpr const char* kServoJson = "servo.json";

/// A table with a column for each speed, and then what falls short.
[[nodiscard]] std::string servo_text(const sim::servo::Analysis& analysis,
                                     const std::string& controller);

/// One sentence.
[[nodiscard]] std::string servo_verdict(const sim::servo::Analysis& analysis);

[[nodiscard]] std::string servo_json(const sim::servo::Analysis& analysis,
                                     const std::string& controller);

[[nodiscard]] Page servo_page(const sim::servo::Analysis& analysis, const std::string& controller);

}  // namespace steertwin::reports
