#pragma once

#include <string>

#include "reports/run_report.hpp"

namespace steertwin::reports {

/// All that `check` prints above its verdict.
[[nodiscard]] std::string log_text(const std::string& name, const CheckedLog& log);

/// Such as "20 requirements held, 1 failed, 3 with notes, 28 not exercised".
[[nodiscard]] std::string requirement_counts(const CheckedLog& log);

}  // namespace steertwin::reports
