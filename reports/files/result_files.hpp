#pragma once

#include <span>

#include "reports/files/output_folder.hpp"
#include "reports/html/page.hpp"
#include "reports/run_report.hpp"

// None holds a date or a wall-clock time, so that the same runs give the same bytes.
namespace steertwin::reports {

inline constexpr const char* kJunitXml = "junit.xml";
inline constexpr const char* kIndexHtml = "index.html";
inline constexpr const char* kSummaryMarkdown = "summary.md";

/// What `write_result_files` writes.
[[nodiscard]] OutputFolder::Plan plan_of_result_files();

void write_result_files(OutputFolder& folder, std::span<const RunReport> runs);

/// Unless a foreign file has its place.
void write_index(OutputFolder& folder, const Page& page);

void write_results_json(OutputFolder& folder, std::span<const RunReport> runs);

/// One test case for each run.
void write_junit_xml(OutputFolder& folder, std::span<const RunReport> runs);

/// For the page of a CI job, and short enough for one.
void write_summary_markdown(OutputFolder& folder, std::span<const RunReport> runs);

}  // namespace steertwin::reports
