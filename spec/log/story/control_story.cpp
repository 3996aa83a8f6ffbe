#include "spec/log/story/control_story.hpp"

#include <fmt/format.h>

namespace steertwin::spec::log {

ControlStory::ControlStory(bus::Module module, const KitCauses& causes, const UlcStory& ulc,
                           const Excerpt& excerpt, std::vector<Event>& events)
    : module_{module},
      causes_{&causes},
      ulc_{&ulc},
      excerpt_{&excerpt},
      events_{&events},
      command_{&causes.command_of(module)},
      report_{&causes.report_of(module)},
      license_{&causes.message("License")},
      decode_{*report_},
      enable_bit_{mask_of(*command_, "EN")},
      from_ulc_bit_{is_steering() ? 0 : mask_of(*command_, "RES1")},
      feed_{.shortest_timeout = causes.shortest_timeout()} {}

void ControlStory::observe(const Entry& entry) {
  presence_.observe(entry);
  if (is_whole(entry.frame, *command_)) {
    on_command(entry);
  } else if (is_whole(entry.frame, *report_)) {
    on_report(entry);
  } else if (is_whole(entry.frame, *license_)) {
    on_license(entry);
  } else if (is_steering() && ulc_->starts_steering(entry)) {
    request_ = entry;
    note_rise();
  }
}

void ControlStory::finish() {
  if (const std::optional<Cause> silence = presence_.silence(); silence && status_.enabled) {
    tell("fell silent", silence->frames.front(), *silence);
  }
}

void ControlStory::on_command(const Entry& entry) {
  const std::uint64_t payload = entry.frame.payload;
  const bool enable = (payload & enable_bit_) != 0;
  const bool standing = is_asked(entry.time);
  if (!enable && (payload & from_ulc_bit_) == 0 && standing && feed_.has(from_ulc_bit_)) {
    return;  // a pedal ignores it while the ULC is in command
  }
  if (enable && !standing) {
    request_ = entry;
  }
  if (enable && !feed_.has(enable_bit_) && (feed_.last || status_.timed_out)) {
    note_rise();
  }
  if (!enable && (feed_.has(enable_bit_) || !feed_.last)) {
    release_ = entry;
  }
  feed_.take(entry);
}

void ControlStory::on_license(const Entry& entry) {
  const std::uint64_t payload = entry.frame.payload;
  if (license_->module_in(payload) == module_ && license_->multiplexer->read(payload) == 0) {
    const bool licensed = (payload & mask_of(*license_, "ENABLED")) != 0;
    no_licence_ = licensed ? std::nullopt : std::optional{entry};
  }
}

void ControlStory::note_rise() {
  rise_seen_ = true;
  fault_.reset();
}

void ControlStory::on_report(const Entry& entry) {
  const ModuleStatus status = decode_(entry.frame.payload);
  const bool is_first = !presence_.last_report();
  const ModuleStatus before = is_first ? status : status_;
  if (before.overridden && !status.overridden && is_asked(entry.time)) {
    request_ = feed_.last;  // it may meet another obstacle now
  }

  if (is_first && status.enabled) {
    tell("was engaged at the start", entry, {"its first report in the log has EN = 1"});
  } else if (status.enabled && !before.enabled) {
    tell("engaged", entry, why_engaged(entry));
  } else if (before.enabled && !status.enabled) {
    tell("disengaged", entry, why_disengaged(entry, status).value_or(unexplained(entry, status)));
  } else if (!status.enabled && request_) {
    answer_request(entry, status);
  }
  if (status.tripped != before.tripped) {
    tell_watchdog(entry, status.tripped);
  }

  if (status.enabled || (before.enabled && !status.timed_out)) {
    request_.reset();
  }
  if (status.faulted) {
    fault_ = entry;
  }
  delegated_ = is_steered_by_ulc(entry.time) || feed_.has(from_ulc_bit_) ||
               (delegated_ && status.enabled && !is_asked(entry.time));
  status_ = status;
  presence_.take_report(entry);
}

Cause ControlStory::why_engaged(const Entry& report) const {
  if (is_asked(report.time)) {
    return asked_by(feed_.last);
  }
  if (is_steered_by_ulc(report.time)) {
    return asked_by(ulc_->last_command());
  }
  // The command that it answers may be lost, or stamped late.
  const Window soon{report.time, report.time + Excerpt::kAhead};
  const std::optional<Entry> next = excerpt_->first(*command_, soon, with_bits(enable_bit_));
  return asked_by(next ? next : ulc_->next_request(report));
}

// A trip of the watchdog follows on most other causes, and so comes last.
std::optional<Cause> ControlStory::why_disengaged(const Entry& report, ModuleStatus status) const {
  if (std::optional<Cause> cause = presence_.silence()) {
    return cause;
  }
  // With IGNORE, it is the timeout that lets a hand on the wheel override.
  const bool ignored = status.timed_out && feed_.has(mask_of(*command_, "IGNORE"));
  if (std::optional<Cause> cause = causes_->own_flags(module_, report); cause && !ignored) {
    return cause;
  }
  const auto output = is_steering() ? UlcStory::Output::steer : UlcStory::Output::pedals;
  if (std::optional<Cause> cause =
          delegated_ ? ulc_->why_it_let_go(output, report) : std::nullopt) {
    return cause;
  }
  if (std::optional<Cause> cause = hosts_doing(report, status)) {
    return cause;
  }
  if (std::optional<Cause> cause = is_steering() ? causes_->vehicle_bus(report) : std::nullopt) {
    return cause;
  }
  return status.tripped ? std::optional{causes_->watchdog(report)} : std::nullopt;
}

std::optional<Cause> ControlStory::hosts_doing(const Entry& report, ModuleStatus status) const {
  if (status.timed_out) {
    const bus::Time since = causes_->surely_seen_by(*presence_.last_report());
    if (std::optional<Cause> cause = causes_->timeout(feed_, "command", since, report)) {
      return cause;
    }
  }
  if (const std::optional<Entry> command = release(report, status)) {
    const bool from_ulc = (command->frame.payload & from_ulc_bit_) != 0;
    return Cause{from_ulc ? "the ULC let go" : "the host sent EN = 0", Party::host, {*command}};
  }
  return feed_.has(enable_bit_) ? causes_->unsupported(module_, *feed_.last) : std::nullopt;
}

std::optional<Entry> ControlStory::release(const Entry& report, ModuleStatus status) const {
  const bus::Time since = causes_->surely_seen_by(*presence_.last_report());
  if (release_ && (release_->time >= since || !feed_.has(enable_bit_))) {
    return release_;
  }
  if (status.tripped || status.timed_out) {
    return std::nullopt;  // any later EN = 0 is the host's answer to that
  }
  // It may be stamped just after the report that answers it, or the first of its kind be lost.
  const bool one_is_lost = !feed_.last || report.time - feed_.last->time > kReportPeriod;
  const bus::Time reach = one_is_lost ? 3 * kReportPeriod : causes_->stamp_error();
  return excerpt_->first(*command_, {report.time, report.time + reach}, without_bits(enable_bit_));
}

Cause ControlStory::unexplained(const Entry& report, ModuleStatus status) const {
  const std::optional<Entry>& command =
      delegated_ && is_steering() ? ulc_->last_command() : feed_.last;
  if (!command) {
    return {status.timed_out ? "a timeout, with no command in the log" : "the log has no command"};
  }
  const bus::Time age = report.time - command->time;
  if (status.timed_out) {
    return {fmt::format("it timed out or was reset, with the last command only {:.1f} ms old",
                        bus::to_milliseconds(age)),
            Party::module,
            {*command}};
  }
  if (age > kReportPeriod + causes_->stamp_error() || engages_soon(report)) {
    return {"no frame shows why; the log may have lost a command", Party::unknown, {*command}};
  }
  return {"no frame shows why: it is asked to stay engaged, and reports no fault",
          Party::module,
          {*command}};
}

bool ControlStory::engages_soon(const Entry& report) const {
  const Window soon{report.time, report.time + 3 * kReportPeriod};
  return excerpt_->first(*report_, soon, with_bits(mask_of(*report_, "EN"))).has_value();
}

void ControlStory::answer_request(const Entry& report, ModuleStatus status) {
  const bool standing =
      is_steered_by_ulc(report.time) || (is_asked(report.time) && !status.timed_out);
  if (!standing || request_->time >= causes_->surely_seen_by(report)) {
    return;
  }
  std::optional<Cause> cause = obstacle(report, status);
  if (!cause) {
    if (engages_soon(report)) {
      return;
    }
    cause = Cause{rise_seen_ ? "no frame shows why"
                             : "EN was set before the log began, and may have to rise again"};
  }
  cause->frames.push_back(*std::exchange(request_, std::nullopt));
  tell("engagement refused", report, *cause);
}

std::optional<Cause> ControlStory::obstacle(const Entry& report, ModuleStatus status) const {
  if (status.overridden && !status.faulted) {
    return Cause{"driver override: it is latched, until a clear finds the driver gone",
                 Party::driver};
  }
  if (std::optional<Cause> cause =
          status.tripped ? std::nullopt : causes_->own_flags(module_, report)) {
    return cause;
  }
  if (status.tripped) {
    return Cause{"the watchdog counter has tripped, and waits for the OK button"};
  }
  if (std::optional<Cause> cause = is_steered_by_ulc(report.time)
                                       ? causes_->kit_flags(report)
                                       : causes_->unsupported(module_, *feed_.last)) {
    return cause;
  }
  if (std::optional<Cause> cause = is_steering() ? causes_->vehicle_bus(report) : std::nullopt) {
    return cause;
  }
  if (no_licence_) {
    return Cause{"the module has no licence", Party::module, {*no_licence_}};
  }
  if (fault_) {
    return Cause{"EN has not risen since the last fault", Party::host, {*fault_}};
  }
  return is_steering() ? causes_->gate(report) : std::nullopt;
}

void ControlStory::tell_watchdog(const Entry& report, bool tripped) {
  const std::string what = fmt::format("watchdog {} in the {} module",
                                       tripped ? "tripped" : "cleared", bus::name_of(module_));
  const std::optional<Cause> cause = tripped ? causes_->trip(report) : causes_->ok_button(report);
  const Cause unseen{"no report shows the OK button, but a short press will do"};
  events_->push_back(event_of(what, report, cause.value_or(presence_.silence().value_or(unseen))));
}

void ControlStory::tell(std::string_view what, const Entry& report, Cause cause) {
  events_->push_back(
      event_of(fmt::format("{} {}", bus::name_of(module_), what), report, std::move(cause)));
}

}  // namespace steertwin::spec::log
