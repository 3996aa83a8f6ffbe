#include "cli/campaigns/conclusion.hpp"

#include <fmt/format.h>

#include "reports/campaign/cases/description_json.hpp"
#include "reports/campaign/summary.hpp"
#include "sim/run/result_names.hpp"

namespace steertwin::cli {

void write_description(reports::OutputFolder& folder, const sim::Description& description) {
  folder.write(sim::kCasesJson, reports::description_text(description));
}

Conclusion conclude(const sim::Description& description, const std::string& program,
                    reports::OutputFolder& folder, reports::Console& console,
                    const std::function<void(std::span<reports::Find>)>& shrink) {
  const auto on_progress = [&](std::uint64_t rows) {
    console.show_status(fmt::format("summing up: {} of {}", rows, description.range().size()));
  };
  const reports::Json summary = reports::summarise(folder.root() / sim::kCasesCsv, description,
                                                   {.shrink = shrink, .on_progress = on_progress});
  reports::write_summary_files(folder, summary);

  const ExitStatus judged = summary["passed"] ? ExitStatus::all_held : ExitStatus::check_failed;
  return {.status = summary["errors"] > 0 ? ExitStatus::bad_input : judged,
          .text = reports::summary_text(summary, {.program = program, .folder = folder.root()}),
          .verdict = summary["verdict"]};
}

void print(const Conclusion& conclusion, reports::Console& console) {
  console.print_analysis(conclusion.text, conclusion.status == ExitStatus::all_held,
                         conclusion.verdict);
}

}  // namespace steertwin::cli
