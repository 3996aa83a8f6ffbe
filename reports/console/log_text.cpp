#include "reports/console/log_text.hpp"

#include <fmt/chrono.h>
#include <fmt/format.h>

#include <algorithm>

#include "bus/frame_text.hpp"
#include "bus/log/passed_over.hpp"
#include "reports/text.hpp"
#include "reports/wording.hpp"
#include "spec/requirements.hpp"

namespace steertwin::reports {
namespace {

using spec::Status;
using spec::log::Findings;

constexpr std::size_t kShownEvents = 60;
constexpr std::size_t kWidth = 100;

std::string heading(const std::string& name, const CheckedLog& log) {
  const Findings& findings = log.findings;
  const spec::log::Allowances& allowances = findings.allowances;
  std::string text = fmt::format(
      "{}: {}, {}\nJudged {} of {}{} on channel {}, over {:.1f} s\n", printable(name), log.format,
      bus::counted(findings.frames, "frame"), bus::counted(findings.frames_judged, "frame"),
      bus::name_of(findings.platform), findings.platform_detected ? " (detected)" : "",
      printable(findings.channel), bus::to_seconds(findings.duration));
  if (findings.origin > bus::Time::zero()) {
    const auto seconds = std::chrono::floor<std::chrono::seconds>(findings.origin);
    text +=
        fmt::format("Time 0 is the first frame, at {:%F %T} UTC\n", fmt::gmtime(seconds.count()));
  }
  text += fmt::format("Tolerances: jitter {} ms{}, latency {} ms, drift {} ppm, {} in a row\n",
                      bus::to_milliseconds(allowances.jitter.value_or(bus::Time{})),
                      findings.jitter_measured ? " (from the log)" : "",
                      bus::to_milliseconds(allowances.latency), allowances.drift_ppm,
                      bus::counted(allowances.lost_frames, "lost frame"));
  for (const spec::Check& check : findings.checks) {
    text += check.requirement.empty() ? fmt::format("note: {}\n", printable(check.message)) : "";
  }
  return text;
}

/// The message's name, with its EN and whichever other flags are set.
std::string gist_of(const bus::Frame& frame, bus::Platform platform) {
  const auto messages = bus::messages_of(platform);
  const bus::Message& message = *std::ranges::find(messages, frame.id, &bus::Message::id);
  std::string text{message.name};
  for (const bus::Signal& signal : message.signals) {
    const std::int64_t raw = signal.bits.read(frame.payload);
    const bool is_flag = signal.bits.length == 1 && !signal.page && signal.labels.empty();
    constexpr std::array<std::string_view, 5> kTelling{"OVERRIDE", "DTCS", "COUNT", "WDCSRC",
                                                       "ORIGIN"};
    if (signal.name == "EN" || signal.name == "ENABLED" ||
        (raw != 0 && (is_flag || std::ranges::count(kTelling, signal.name) > 0))) {
      text += fmt::format(" {}={}", signal.name, raw);
    }
  }
  return text;
}

std::string events_text(const Findings& findings) {
  std::string text = "\nEvents\n";
  const std::size_t shown = std::min(findings.events.size(), kShownEvents);
  for (const spec::log::Event& event : std::span{findings.events}.first(shown)) {
    text += fmt::format("{:12.6f} s  {} [{}]: {}\n", bus::to_seconds(event.time), event.what,
                        name_of(event.party), event.cause);
    for (const spec::log::Entry& entry : event.frames) {
      std::string frame;
      bus::append_frame(frame, entry.frame);
      text +=
          fmt::format("{:18}line {:<7} {:.6f} s  {:20}  {}\n", "", entry.line,
                      bus::to_seconds(entry.time), frame, gist_of(entry.frame, findings.platform));
    }
  }
  if (findings.events.empty()) {
    text += "  Nothing engaged, disengaged or was refused.\n";
  } else if (shown < findings.events.size()) {
    text += fmt::format("  ... and {} more, in results.json\n", findings.events.size() - shown);
  }
  return text;
}

std::string streams_text(const Findings& findings) {
  constexpr std::string_view kRow = "  {:3}  {:26}{:>9}{:>11}{:>9}{:>13}{:>9}\n";
  std::string text = "\nMessages (times in ms)\n";
  text += fmt::format(kRow, "Id", "Name", "Frames", "Period", "Jitter", "Longest gap", "Missing");
  for (const spec::log::Stream& stream : findings.streams) {
    const auto number = [](bool known, double value) {
      return known ? fmt::format("{:.3f}", value) : "-";
    };
    text += fmt::format(
        kRow, fmt::format("{:03X}", stream.message->id), stream.name, stream.frames,
        number(stream.regular > 0, stream.period_ms), number(stream.regular > 1, stream.jitter_ms),
        number(stream.frames > 1, bus::to_milliseconds(stream.longest_gap)), stream.missing);
  }
  return text;
}

std::string timeouts_text(const Findings& findings) {
  if (findings.timeouts.empty()) {
    return {};
  }
  std::string text = "\nTimeouts, while engaged (times in ms)\n";
  text += fmt::format("  {:22}{:>9}{:>13}{:>11}{:>11}  {}\n", "Message", "Timeout", "Longest gap",
                      "Margin", "Gaps over", "Longest from");
  for (const spec::log::Timeout& timeout : findings.timeouts) {
    text +=
        fmt::format("  {:22}{:9.0f}{:13.1f}{:11.1f}{:11}  {:.6f} s\n", timeout.name,
                    bus::to_milliseconds(timeout.limit), bus::to_milliseconds(timeout.longest_gap),
                    bus::to_milliseconds(timeout.limit - timeout.longest_gap),
                    timeout.gaps_over_limit, bus::to_seconds(timeout.longest_from));
  }
  return text;
}

/// The requirements whose gravest check has this status.
std::vector<std::string_view> requirements_with(Status status, const Findings& findings) {
  std::vector<std::string_view> ids;
  for (const spec::RequirementInfo& info : spec::all_requirements()) {
    if (spec::status_of(info.id, findings.checks) == status) {
      ids.push_back(info.id);
    }
  }
  return ids;
}

std::string wrapped(std::string_view label, const std::vector<std::string_view>& words) {
  std::string text;
  std::string line = fmt::format("  {:14}", label);
  for (const std::string_view word : words) {
    if (line.size() + word.size() >= kWidth) {
      text += std::exchange(line, fmt::format("{:16}", "")) + "\n";
    }
    line += fmt::format(" {}", word);
  }
  return words.empty() ? "" : text + line + "\n";
}

std::string requirements_text(const Findings& findings) {
  std::string text = "\nRequirements\n";
  text += wrapped("held:", requirements_with(Status::passed, findings));
  text += wrapped("not exercised:", requirements_with(Status::not_exercised, findings));
  for (const Status status : {Status::note, Status::failed}) {
    for (const spec::Check& check : findings.checks) {
      if (check.status == status && !check.requirement.empty()) {
        text += fmt::format("  {:15}{}\n{:17}{}\n",
                            status == Status::note ? "note:" : "failed:", headline_of(check), "",
                            check.message);
      }
    }
  }
  return text;
}

}  // namespace

std::string log_text(const std::string& name, const CheckedLog& log) {
  const Findings& findings = log.findings;
  return heading(name, log) + events_text(findings) + streams_text(findings) +
         timeouts_text(findings) + requirements_text(findings);
}

std::string requirement_counts(const CheckedLog& log) {
  const auto count = [&log](Status status) {
    return requirements_with(status, log.findings).size();
  };
  return fmt::format("{} held, {} failed, {} with notes, {} not exercised",
                     bus::counted(count(Status::passed), "requirement"), count(Status::failed),
                     count(Status::note), count(Status::not_exercised));
}

}  // namespace steertwin::reports
