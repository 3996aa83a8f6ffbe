#include "reports/files/result_files.hpp"

#include <future>

#include "reports/html/results_page.hpp"
#include "sim/run/result_names.hpp"

namespace steertwin::reports {

OutputFolder::Plan plan_of_result_files() {
  // Users' own tools write files of those two names, and a run should not stop for that.
  return {.needed = {sim::kResultsJson, kJunitXml}, .optional = {kIndexHtml, kSummaryMarkdown}};
}

void write_result_files(OutputFolder& folder, std::span<const RunReport> runs) {
  constexpr std::size_t kFewRuns = 8;
  // The two long ones side by side, or the other cores would stand idle at the end.
  std::future<void> page =
      std::async(runs.size() > kFewRuns ? std::launch::async : std::launch::deferred,
                 [&] { write_index(folder, results_page(runs)); });
  write_results_json(folder, runs);
  write_junit_xml(folder, runs);
  if (folder.may_write(kSummaryMarkdown)) {
    write_summary_markdown(folder, runs);
  }
  page.get();
}

void write_index(OutputFolder& folder, const Page& page) {
  if (folder.may_write(kIndexHtml)) {
    OutputFolder::File file{folder, kIndexHtml};
    write_page(file, page);
    file.commit();
  }
}

}  // namespace steertwin::reports
