#include "spec/log/log_check.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "spec/judge.hpp"
#include "spec/log/rulings.hpp"
#include "spec/log/story/story.hpp"
#include "spec/log/timeouts.hpp"

namespace steertwin::spec::log {
namespace {

Tolerances tolerances_for(const Allowances& allowances) {
  const bus::Time stamp_error = 2 * allowances.jitter.value_or(bus::Time{});
  return {.clock_drift_ppm = allowances.drift_ppm,
          .bus_latency = allowances.latency + stamp_error,
          .stamp_error = stamp_error,
          .complete_record = false};
}

/// FNV-1a, a word at a time.
std::uint64_t digested(std::uint64_t digest, const Entry& entry) {
  constexpr std::uint64_t kPrime = 0x100'0000'01B3;
  for (const std::uint64_t word : {static_cast<std::uint64_t>(entry.time.count()),
                                   std::uint64_t{entry.frame.id} << 8U | entry.frame.dlc,
                                   entry.frame.payload, entry.frame.payload >> 32U}) {
    digest = (digest ^ word) * kPrime;
  }
  return digest;
}

Check note(std::string message) {
  return {.name = "The log", .status = Status::note, .message = std::move(message)};
}

/// Takes the log for a true record. It also sums up the frames, and notes steps of their clock.
std::vector<Check> run_monitors(const Recording& recording, const Options& options,
                                Findings& findings) {
  Judge judge{findings.platform, options.settings, tolerances_for(findings.allowances)};
  std::optional<Entry> last;
  bus::Time start{};
  bus::Tally restarts;
  recording.replay([&](const Entry& entry) {
    judge.observe({.time = entry.time, .frame = entry.frame});
    ++findings.frames_judged;
    findings.digest = digested(findings.digest, entry);
    if (last && entry.stamp < last->stamp - Recording::kLongestStepBack) {
      restarts.add(entry.line);
    }
    start = last ? start : entry.time;
    last = entry;
  });
  const bus::Time end = last ? last->time : start;
  findings.start = start;
  findings.duration = end - start;
  std::vector<Check> checks = judge.finish(end);
  if (restarts.count > 0) {
    checks.push_back(note(fmt::format(
        "its stamps step back {}, first at line {}; time goes on from 1 s after the frame before",
        bus::counted(restarts.count, "time"), restarts.first_line)));
  }
  return checks;
}

void add_notes(const bus::LogReader& log, const Traffic& traffic, Findings& findings) {
  std::vector<Check>& checks = findings.checks;
  for (std::string& line : describe(log.passed_over(), log.format())) {
    checks.push_back(note(std::move(line)));
  }
  if (const std::uint64_t missing = traffic.missing_reports(); missing > 0) {
    checks.push_back(note(fmt::format("it lacks {} that the modules' periods call for",
                                      bus::counted(missing, "report"))));
  }
  if (!traffic.has_host()) {
    checks.push_back(
        note("it has no frame of the host's. If there was one, have the logger record what its own "
             "computer sends; until then only the reports themselves are judged"));
  }
}

/// The wiki page promises a timeout that the last release does not have.
void note_missing_timeout(Findings& findings) {
  for (const Timeout& timeout : std::exchange(findings.timeouts, {})) {
    const auto check =
        std::ranges::find(findings.checks, id_of(Requirement::oscc_timeout), &Check::requirement);
    if (timeout.gaps_over_limit > 0 && check->status == Status::passed) {
      check->status = Status::note;
      check->time = timeout.longest_from;
      check->message = fmt::format(
          "it stayed enabled with no command for up to {:.0f} ms, as oscc_v1_2 has no timeout",
          bus::to_milliseconds(timeout.longest_gap));
    }
  }
}

}  // namespace

Findings check_log(const bus::LogReader& log, const Recording& recording, const Options& options) {
  const Traffic traffic{recording};
  if (!traffic.has_frames_of("SteeringReport")) {
    throw bus::LogError{
        fmt::format("{}: it has steering commands of {}, but no report, and so no module to judge",
                    log.name(), bus::name_of(recording.platform()))};
  }
  Findings findings{.platform = recording.platform(),
                    .platform_detected = !options.platform,
                    .channel = log.channel_name(recording.channel()),
                    .frames = recording.frames_read(),
                    .origin = recording.origin(),
                    .allowances = options.allowances,
                    .jitter_measured = !options.allowances.jitter};
  findings.allowances.jitter = options.allowances.jitter.value_or(traffic.stamp_jitter());

  findings.checks = run_monitors(recording, options, findings);
  findings.checks.push_back(traffic.period_check(findings.allowances));
  rule_on(findings.checks, recording, traffic, findings.allowances);
  add_notes(log, traffic, findings);

  const Tolerances tolerances = tolerances_for(findings.allowances);
  findings.events = bus::is_oscc(findings.platform) ? oscc_story(recording, tolerances)
                                                    : dataspeed_story(recording, tolerances);
  std::ranges::copy_if(traffic.streams(), std::back_inserter(findings.streams),
                       [](const Stream& stream) { return stream.frames > 0; });
  findings.timeouts = measure_timeouts(recording, traffic);
  if (findings.platform == bus::Platform::oscc_v1_2) {
    note_missing_timeout(findings);
  }
  return findings;
}

}  // namespace steertwin::spec::log
