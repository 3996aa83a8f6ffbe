#include <fmt/format.h>

#include "spec/log/story/excerpt.hpp"
#include "spec/log/story/presence.hpp"
#include "spec/log/story/story.hpp"
#include "spec/oscc/protocol.hpp"

namespace steertwin::spec::log {
namespace {

using oscc::Kind;

/// The released firmware's timeout takes from this to twice this.
constexpr bus::Time kEarliestTimeout = std::chrono::milliseconds{200};

std::optional<Cause> cause_in(std::uint8_t dtcs, const Entry& entry) {
  if ((dtcs & oscc::kSensorDtc) != 0) {
    return Cause{"torque sensor fault: a channel reads zero", Party::module, {entry}};
  }
  if ((dtcs & oscc::kOverrideDtc) != 0) {
    return Cause{"driver override", Party::driver, {entry}};
  }
  return std::nullopt;
}

class OsccStory {
 public:
  OsccStory(bus::Platform platform, const Tolerances& tolerances, const Excerpt& excerpt)
      : platform_{platform}, protocol_{platform}, tolerances_{tolerances}, excerpt_{&excerpt} {}

  void observe(const Entry& entry) {
    presence_.observe(entry);
    const Kind kind = protocol_.kind_of(entry.frame.id);
    if (!oscc::is_well_formed(entry.frame, kind)) {
      if (kind == Kind::enable && !enabled_ && !std::exchange(malformed_told_, true)) {
        events_.push_back(event_of("steering engagement refused", entry,
                                   {"the enable frame does not start with 05 CC", Party::host}));
      }
    } else if (kind == Kind::enable && (!enabled_ || stop_)) {
      request_ = request_ ? request_ : entry;
      fed_by_ = entry;
    } else if (kind == Kind::command) {
      fed_before_ = std::exchange(fed_by_, entry);
    } else if (kind == Kind::report && entry.frame.size() == bus::kMaxDataBytes) {
      on_report(entry);
    } else if (kind == Kind::disable || kind == Kind::fault) {
      on_stop(entry);
    }
  }

  std::vector<Event> finish() {
    if (const auto silence = presence_.silence(); silence && enabled_) {
      events_.push_back(event_of("steering fell silent", silence->frames.front(), *silence));
    }
    return std::move(events_);
  }

 private:
  void on_stop(const Entry& entry) {
    if ((enabled_ || request_) && !stop_) {
      stop_ = explain(entry);
    }
  }

  void on_report(const Entry& entry) {
    const auto report = oscc::Report::of(entry.frame);
    const bus::Time built = entry.time - tolerances_.bus_latency - kTick;
    const bool request_seen = request_ && request_->time < built;
    if (!presence_.last_report() && report.enabled && !request_) {
      events_.push_back(event_of("steering was engaged at the start", entry,
                                 {"its first report in the log has ENABLED = 1"}));
    } else if (report.enabled != enabled_) {
      events_.push_back(report.enabled ? event_of("steering engaged", entry, why_enabled(entry))
                                       : event_of("steering disengaged", entry, why_not(entry)));
      refusal_told_ = malformed_told_ = false;
    } else if (report.enabled && stop_ && request_seen) {
      // It has been off and on again between two reports.
      events_.push_back(event_of("steering disengaged", stop_->frames.back(), *stop_));
      events_.push_back(event_of("steering engaged", entry, why_enabled(entry)));
    } else if (!report.enabled && request_seen) {
      tell_refusal(entry);
    }
    if (report.enabled != enabled_ || request_seen ||
        (stop_ && stop_->frames.back().time < built)) {
      stop_.reset();
    }
    if (request_seen || (report.enabled && !enabled_)) {
      request_.reset();
    }
    enabled_ = report.enabled;
    presence_.take_report(entry);
  }

  void tell_refusal(const Entry& report) {
    Cause cause = why_not(report);
    cause.frames.push_back(*request_);
    if (stop_) {
      events_.push_back(event_of("steering engaged and disengaged", report, cause));
    } else if (!std::exchange(refusal_told_, true)) {
      events_.push_back(event_of("steering engagement refused", report, cause));
    }
  }

  [[nodiscard]] Cause why_enabled(const Entry& report) const {
    return asked_by(request_ ? request_ : just_after(report, "SteeringEnable"));
  }

  [[nodiscard]] Cause why_not(const Entry& report) const {
    if (stop_) {
      return *stop_;
    }
    for (const std::string_view name : {"FaultReport", "SteeringDisable"}) {
      if (const std::optional<Entry> frame = just_after(report, name)) {
        return explain(*frame);
      }
    }
    if (const auto flagged = cause_in(oscc::Report::of(report.frame).dtcs, report)) {
      return *flagged;
    }
    return presence_.silence().value_or(
        Cause{enabled_ ? "the log has no disable frame or fault report"
                       : "no frame shows why; a sensor channel that reads zero would do it"});
  }

  /// Of a disable frame or a fault report.
  [[nodiscard]] Cause explain(const Entry& entry) const {
    if (protocol_.kind_of(entry.frame.id) == Kind::disable) {
      return {"the host sent a disable frame", Party::host, {entry}};
    }
    const auto fault = oscc::FaultReport::of(entry.frame);
    if (!fault.of_steering) {
      return {"a fault report came from another module", Party::module, {entry}};
    }
    if (const std::optional<Cause> flagged = cause_in(fault.dtcs, entry)) {
      return *flagged;
    }
    // A command can slip in ahead of the report of its own lateness.
    const bool overtook = fed_by_ && entry.time - fed_by_->time < tolerances_.bus_latency + kTick;
    const std::optional<Entry>& fed = overtook && fed_before_ ? fed_before_ : fed_by_;
    if (!fed) {
      return {"a timeout, with no command in the log", Party::unknown, {entry}};
    }
    const double silence_ms = bus::to_milliseconds(entry.time - fed->time);
    if (entry.time - fed->time < drifted(kEarliestTimeout, tolerances_).earliest - kTick) {
      return {fmt::format("a fault report with no DTC, only {:.0f} ms after a command", silence_ms),
              Party::module,
              {*fed, entry}};
    }
    return {fmt::format("no command for {:.0f} ms", silence_ms), Party::host, {*fed, entry}};
  }

  /// The order of two frames this near is not sure, and a report can overtake a fault report.
  [[nodiscard]] std::optional<Entry> just_after(const Entry& entry, std::string_view name) const {
    return excerpt_->first(bus::message_of(platform_, name),
                           {entry.time, entry.time + tolerances_.bus_latency}, oscc::has_magic);
  }

  bus::Platform platform_;
  oscc::Protocol protocol_;
  Tolerances tolerances_;
  const Excerpt* excerpt_;
  Presence presence_;
  bool enabled_ = false;
  /// The first enable frame and the first reason to disable that no report has answered.
  std::optional<Entry> request_;
  std::optional<Cause> stop_;
  /// The last two frames that have held off the timeout.
  std::optional<Entry> fed_by_;
  std::optional<Entry> fed_before_;
  bool refusal_told_ = false;
  bool malformed_told_ = false;
  std::vector<Event> events_;
};

}  // namespace

std::vector<Event> oscc_story(const Recording& recording, const Tolerances& tolerances) {
  Excerpt excerpt;
  OsccStory story{recording.platform(), tolerances, excerpt};
  excerpt.walk(recording, [&story](const Entry& entry) { story.observe(entry); });
  return story.finish();
}

}  // namespace steertwin::spec::log
