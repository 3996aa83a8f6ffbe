#pragma once

#include <string>

#include "reports/files/output_folder.hpp"
#include "sim/servo/analysis.hpp"

// `controller` is the name of a user's control law, or empty for the built-in servo.
namespace steertwin::reports {

/// A table with a column for each speed, and then what falls short.
[[nodiscard]] std::string servo_text(const sim::servo::Analysis& analysis,
                                     const std::string& controller);

/// One sentence.
[[nodiscard]] std::string servo_verdict(const sim::servo::Analysis& analysis);

[[nodiscard]] std::string servo_json(const sim::servo::Analysis& analysis,
                                     const std::string& controller);

[[nodiscard]] OutputFolder::Plan plan_of_servo_files();

/// servo.json and index.html.
void write_servo_files(OutputFolder& folder, const sim::servo::Analysis& analysis,
                       const std::string& controller);

}  // namespace steertwin::reports
