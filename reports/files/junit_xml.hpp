#pragma once

#include <span>
#include <string>

#include "reports/files/output_folder.hpp"

namespace steertwin::reports {

/// In plain text.
struct TestCase {
  enum class Outcome { passed, failure, error };

  std::string suite;
  std::string name;
  std::string file{};
  Outcome outcome = Outcome::passed;
  // Of one that did not pass: a line, and any number of lines.
  std::string message{};
  std::string details{};
};

void write_junit_xml(OutputFolder& folder, std::span<const TestCase> tests);

}  // namespace steertwin::reports
