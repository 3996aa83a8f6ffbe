#include "reports/wording.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "bus/log/passed_over.hpp"
#include "reports/text.hpp"

namespace steertwin::reports {
namespace {

/// The last few up to `time`.
template <typename Event>
std::span<const Event> leading_to(bus::Time time, std::span<const Event> events) {
  constexpr std::ptrdiff_t kShown = 3;
  const auto end = std::ranges::upper_bound(events, time, {}, &Event::time);
  return {end - std::min(kShown, end - events.begin()), end};
}

std::string event_line(bus::Time time, std::string_view what, std::string_view cause) {
  return fmt::format("event:     at {:.6f} s, {}: {}", bus::to_seconds(time), what,
                     printable(cause));
}

std::string shortened(std::string_view line) {
  constexpr std::size_t kMostBytes = 1000;
  return line.size() <= kMostBytes ? printable(line)
                                   : printable(line.substr(0, kMostBytes)) + "...";
}

std::string brief_of_failure(const RunReport& run) {
  if (!run.result) {
    return shortened("error: " + run.error) + "\n";
  }
  // The name if there is one, and seven checks of two lines each.
  const std::size_t most_lines = run.result->name.empty() ? 14 : 15;
  const std::vector<std::string> lines = failure_lines(run);
  std::string text =
      fmt::format("FAIL  {}  {}\n", bus::name_of(*run.platform), shortened(run.scenario_path));
  for (const std::string& line : std::span{lines}.first(std::min(most_lines, lines.size()))) {
    text += shortened(line) + "\n";
  }
  if (lines.size() > most_lines) {
    text += fmt::format("... and {}\n", bus::counted(lines.size() - most_lines, "more line"));
  }
  return text + shortened("reproduce: steertwin " + run.reproduce_arguments) + "\n";
}

}  // namespace

std::string headline_of(const spec::Check& check) {
  return check.requirement.empty() ? check.name
                                   : fmt::format("{}: {}", check.requirement, check.name);
}

std::string evidence_of(const spec::Check& check) {
  std::string text = check.message;
  if (check.time) {
    text = fmt::format("at {:.6f} s: {}", bus::to_seconds(*check.time), text);
  }
  if (check.margin) {
    text += fmt::format(" (margin {:.4g}{}{})", *check.margin, check.margin_unit.empty() ? "" : " ",
                        check.margin_unit);
  }
  return text;
}

std::string counts_of(const Tally& tally) {
  std::string counts =
      fmt::format("{} passed, {} failed", bus::counted(tally.passed, "run"), tally.failed);
  if (tally.errors > tally.bad_files) {
    counts += fmt::format(", {} ended in an error", tally.errors - tally.bad_files);
  }
  if (tally.bad_files > 0) {
    counts += fmt::format(", {} could not run", bus::counted(tally.bad_files, "file"));
  }
  return counts;
}

std::vector<std::string> failure_lines(const RunReport& run) {
  const sim::RunResult& result = *run.result;
  std::vector<std::string> lines;
  if (!result.name.empty()) {
    lines.push_back(printable(result.name));
  }
  bus::Time first_failure = bus::kNever;
  for (const spec::Check& check : result.checks) {
    if (check.status == spec::Status::failed) {
      lines.push_back("failed:    " + printable(headline_of(check)));
      lines.push_back("           " + printable(evidence_of(check)));
      first_failure = std::min(first_failure, check.time.value_or(bus::kNever));
    }
  }
  for (const sim::EventLog::Entry& entry : leading_to(first_failure, result.events.entries())) {
    lines.push_back(event_line(entry.time, sim::EventLog::what(entry), result.events.cause(entry)));
  }
  if (run.log) {
    for (const auto& event : leading_to(first_failure, std::span{run.log->findings.events})) {
      lines.push_back(event_line(event.time, event.what, event.cause));
    }
  }
  return lines;
}

Briefs briefs_of(std::span<const RunReport> runs) {
  // GitHub takes a summary of up to 1 MiB, and a comment of up to 65,536 characters.
  constexpr std::size_t kMostBytes = 30'000;
  Briefs briefs;
  std::size_t bytes = 0;
  for (const RunReport& run : runs) {
    if (!run.passed() && bytes < kMostBytes) {
      bytes += briefs.texts.emplace_back(brief_of_failure(run)).size();
    } else if (!run.passed()) {
      ++briefs.left_out;
    }
  }
  return briefs;
}

}  // namespace steertwin::reports
