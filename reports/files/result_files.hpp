#pragma once

#include <span>

#include "reports/files/output_folder.hpp"
#include "reports/run_report.hpp"

// Neither holds a date or a wall-clock time, so that the same runs give the same bytes.
namespace steertwin::reports {

inline constexpr const char* kResultsJson = "results.json";
inline constexpr const char* kJunitXml = "junit.xml";

void write_results_json(OutputFolder& folder, std::span<const RunReport> runs);

/// One test case for each run.
void write_junit_xml(OutputFolder& folder, std::span<const RunReport> runs);

}  // namespace steertwin::reports
