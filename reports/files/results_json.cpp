#include <fmt/format.h>

#include <utility>

#include "reports/files/result_files.hpp"
#include "reports/files/run_json.hpp"
#include "sim/run/result_names.hpp"

namespace steertwin::reports {
namespace {

/// An item on each line, written as it is made: a long run's events need not fit in memory as JSON.
template <typename Items, typename... Context>
void write_list(OutputFolder::File& file, std::string_view key, const Items& items,
                const Context&... context) {
  file.text() += fmt::format("    \"{}\": [", key);
  const char* separator = "\n      ";
  for (const auto& item : items) {
    file.text() += std::exchange(separator, ",\n      ");
    file.text() += dumped(to_json(item, context...));
    file.flush_if_full();
  }
  file.text() += items.empty() ? "],\n" : "\n    ],\n";
}

void write_simulated_lists(OutputFolder::File& file, const sim::RunResult& result) {
  write_list(file, "bus_by_id", result.bus_by_id, result.duration);
  write_list(file, "checks", result.checks);
  write_list(file, "events", result.events.entries(), result.events);
}

void write_log_lists(OutputFolder::File& file, const spec::log::Findings& findings) {
  write_list(file, "messages", findings.streams);
  write_list(file, "timeouts", findings.timeouts);
  write_list(file, "checks", findings.checks);
  write_list(file, "events", findings.events);
}

void write_run(OutputFolder::File& file, const RunReport& run) {
  file.text() += "  {\n";
  const Json summary = summary_of(run);
  for (const auto& member : summary.items()) {
    file.text() += fmt::format("    \"{}\": {},\n", member.key(), dumped(member.value()));
  }

  if (run.log) {
    write_log_lists(file, run.log->findings);
  } else if (run.result) {
    write_simulated_lists(file, *run.result);
  } else {
    write_simulated_lists(file, {});
  }

  file.text() += fmt::format("    \"files\": {}\n  }}", dumped(to_json(run.files)));
}

}  // namespace

void write_results_json(OutputFolder& folder, std::span<const RunReport> runs) {
  OutputFolder::File file{folder, sim::kResultsJson};
  file.text() += R"({"version": 1, "runs": [)";
  const char* separator = "\n";
  for (const RunReport& run : runs) {
    file.text() += std::exchange(separator, ",\n");
    write_run(file, run);
  }
  file.text() += "\n]}\n";
  file.commit();
}

}  // namespace steertwin::reports
