#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "bus/log/passed_over.hpp"
#include "reports/files/result_files.hpp"
#include "reports/text.hpp"
#include "reports/wording.hpp"
#include "spec/requirements.hpp"

namespace steertwin::reports {
namespace {

using spec::Status;

struct PlatformRow {
  std::size_t runs = 0;
  std::size_t passed = 0;
  /// By requirement, of those that were put to the test: whether it failed in some run.
  std::map<std::string_view, bool> broken;

  void add(const RunReport& run) {
    ++runs;
    passed += run.passed() ? 1U : 0U;
    for (const spec::Check& check :
         run.result ? run.result->checks : std::span<const spec::Check>{}) {
      if (!check.requirement.empty() && check.status != Status::not_exercised) {
        broken[check.requirement] |= check.status == Status::failed;
      }
    }
  }
};

std::string table_row(bus::Platform platform, const PlatformRow& row) {
  const auto applicable = std::ranges::count_if(spec::all_requirements(), [&](const auto& info) {
    return spec::applies_to(info.requirement, platform) || row.broken.contains(info.id);
  });
  std::vector<std::string_view> broken;
  for (const auto& [requirement, is_broken] : row.broken) {
    if (is_broken) {
      broken.push_back(requirement);
    }
  }
  return fmt::format("| `{}` | {} of {} | {} of {} | {} |\n", bus::name_of(platform), row.passed,
                     row.runs, row.broken.size(), applicable,
                     broken.empty() ? "none" : fmt::format("**{}**", fmt::join(broken, ", ")));
}

std::string platform_table(std::span<const RunReport> runs) {
  std::map<bus::Platform, PlatformRow> rows;
  for (const RunReport& run : runs) {
    if (run.platform) {
      rows[*run.platform].add(run);
    }
  }
  if (rows.empty()) {
    return "";
  }
  std::string text =
      "\n| Platform | Runs passed | Requirements exercised | Requirements broken |\n"
      "|---|--:|--:|---|\n";
  for (const auto& [platform, row] : rows) {
    text += table_row(platform, row);
  }
  return text;
}

/// They say how much of a log could be judged.
std::string log_notes(const RunReport& run) {
  std::string lines;
  for (const spec::Check& check : run.result->checks) {
    if (check.status == Status::note && check.requirement.empty()) {
      lines += printable(check.message) + "\n";
    }
  }
  return lines.empty() ? "" : "\n### Notes\n\n" + fenced(lines);
}

/// Why a module let go is what a log is checked for, whether or not it broke a rule.
std::string log_events(const RunReport& run) {
  constexpr std::size_t kShown = 50;
  const std::span events{run.log->findings.events};
  std::string lines;
  for (const spec::log::Event& event : events.first(std::min(kShown, events.size()))) {
    lines += fmt::format("{:.6f} s  {} [{}]: {}\n", bus::to_seconds(event.time), event.what,
                         name_of(event.party), printable(event.cause));
  }
  if (events.size() > kShown) {
    lines += fmt::format("... and {}\n", bus::counted(events.size() - kShown, "more event"));
  }
  return events.empty() ? "" : "\n### Events\n\n" + fenced(lines);
}

}  // namespace

void write_summary_markdown(OutputFolder& folder, std::span<const RunReport> runs) {
  const Tally tally = tally_of(runs);
  OutputFolder::File file{folder, kSummaryMarkdown};
  std::string& text = file.text();
  text += fmt::format("## steertwin: {}\n\n{}.\n", tally.passed == runs.size() ? "PASS" : "FAIL",
                      counts_of(tally));
  text += platform_table(runs);

  const Briefs briefs = briefs_of(runs);
  text += briefs.texts.empty() ? "" : "\n### Failures\n";
  for (const std::string& brief : briefs.texts) {
    text += "\n" + fenced(brief);
  }
  if (briefs.left_out > 0) {
    text += fmt::format("\nThe report has {}.\n", bus::counted(briefs.left_out, "more failure"));
  }
  for (const RunReport& run : runs) {
    text += run.log ? log_notes(run) + log_events(run) : "";
  }
  file.commit();
}

}  // namespace steertwin::reports
