#include <fmt/format.h>

#include <algorithm>

#include "spec/log/story/kit_causes.hpp"
#include "spec/log/story/story.hpp"
#include "spec/watchdog/layout.hpp"

namespace steertwin::spec::log {
namespace {

using bus::Module;

/// The first of the searches that finds a cause. Later ones are not made.
template <class... Searches>
std::optional<Cause> first_of(Searches... searches) {
  std::optional<Cause> cause;
  std::ignore = ((cause = searches()) || ...);
  return cause;
}

/// What is known of a module with an EN.
struct Control {
  Control(Module which, const KitCauses& causes)
      : module{which},
        command{&causes.command_of(which)},
        report{&causes.report_of(which)},
        decode{*report},
        enable_bit{mask_of(*command, "EN")},
        from_ulc_bit{which == Module::steering ? 0 : mask_of(*command, "RES1")} {}

  [[nodiscard]] bool asked() const {
    return feed.last && (feed.last->frame.payload & enable_bit) != 0;
  }
  [[nodiscard]] bool fed_by_ulc() const {
    return feed.last && (feed.last->frame.payload & from_ulc_bit) != 0;
  }

  Module module;
  const bus::Message* command;
  const bus::Message* report;
  StatusDecoder decode;
  std::uint64_t enable_bit;
  std::uint64_t from_ulc_bit;

  Feed feed;
  Presence presence;
  ModuleStatus status;
  /// The first command with EN = 0 after one with EN = 1.
  std::optional<Entry> release;
  /// The frame that began the standing request, until a report has answered it.
  std::optional<Entry> request;
  /// EN has been seen to rise, and the last report of a fault since then.
  bool rise_seen = false;
  std::optional<Entry> fault;
  /// The ULC was in command at its last report.
  bool delegated = false;
};

class DataspeedStory {
 public:
  DataspeedStory(bus::Platform platform, const Tolerances& tolerances, const Excerpt& excerpt)
      : tolerances_{tolerances},
        excerpt_{&excerpt},
        causes_{platform, tolerances, excerpt},
        controls_{
            {{{Module::steering, causes_}, {Module::brake, causes_}, {Module::throttle, causes_}}}},
        ulc_command_{&bus::message_of(platform, "UlcCommand")},
        ulc_report_{&bus::message_of(platform, "UlcReport")},
        gear_report_{&causes_.report_of(Module::shifter)},
        license_{&bus::message_of(platform, "License")},
        misc_report_{&bus::message_of(platform, "MiscReport")},
        steer_bit_{mask_of(*ulc_command_, "STEER")},
        pedals_bit_{mask_of(*ulc_command_, "PEDALS")},
        has_pedals_bit_{mask_of(*ulc_report_, "PEDALS")},
        reject_{&gear_report_->signal("REJECT")} {}

  void observe(const Entry& entry) {
    const auto is = [&frame = entry.frame](const bus::Message* message) {
      return frame.carries(message->id) && frame.size() >= message->dlc;
    };
    for (Control& control : controls_.values) {
      control.presence.observe(entry);
      if (is(control.command)) {
        on_command(control, entry);
      } else if (is(control.report)) {
        on_report(control, entry);
      }
    }
    if (is(ulc_command_)) {
      on_ulc_command(entry);
    } else if (is(ulc_report_)) {
      on_ulc_report(entry);
    } else if (is(gear_report_)) {
      on_gear_report(entry);
    } else if (is(license_) && license_->multiplexer->read(entry.frame.payload) == 0) {
      const bool licensed = (entry.frame.payload & mask_of(*license_, "ENABLED")) != 0;
      no_licence_ = licensed ? std::nullopt : std::optional{entry};
    }
  }

  std::vector<Event> finish() {
    for (const Control& control : controls_.values) {
      if (const auto silence = control.presence.silence(); silence && control.status.enabled) {
        tell(control, "fell silent", silence->frames.front(), *silence);
      }
    }
    std::ranges::stable_sort(events_, {}, &Event::time);
    return std::move(events_);
  }

 private:
  void take(Feed& feed, const Entry& entry) const {
    if (feed.last && !is_fresh(feed, entry.time)) {
      feed.lapse = {*feed.last, entry};
    }
    feed.last = entry;
  }

  [[nodiscard]] bool is_fresh(const Feed& feed, bus::Time time) const {
    return feed.last && time - feed.last->time < causes_.shortest_timeout();
  }
  [[nodiscard]] bool ulc_asks(std::uint64_t bit, bus::Time time) const {
    return is_fresh(ulc_, time) && (ulc_.last->frame.payload & bit) != 0;
  }

  void on_command(Control& control, const Entry& entry) {
    const std::uint64_t payload = entry.frame.payload;
    const bool enable = (payload & control.enable_bit) != 0;
    const bool standing = control.asked() && is_fresh(control.feed, entry.time);
    if (!enable && (payload & control.from_ulc_bit) == 0 && standing && control.fed_by_ulc()) {
      return;  // a pedal ignores it while the ULC is in command
    }
    if (enable && !standing) {
      control.request = entry;
    }
    if (enable && !control.asked() && (control.feed.last || control.status.timed_out)) {
      note_rise(control);
    }
    if (!enable && (control.asked() || !control.feed.last)) {
      control.release = entry;
    }
    take(control.feed, entry);
  }

  void on_ulc_command(const Entry& entry) {
    const std::uint64_t payload = entry.frame.payload;
    if ((payload & steer_bit_) != 0 && !ulc_asks(steer_bit_, entry.time)) {
      controls_[Module::steering].request = entry;
      note_rise(controls_[Module::steering]);
    }
    if (ulc_.last && (ulc_.last->frame.payload & ~payload & (steer_bit_ | pedals_bit_)) != 0) {
      ulc_release_ = entry;
    }
    take(ulc_, entry);
  }

  static void note_rise(Control& control) {
    control.rise_seen = true;
    control.fault.reset();
  }

  void on_report(Control& control, const Entry& entry) {
    const ModuleStatus status = control.decode(entry.frame.payload);
    const ModuleStatus before = control.presence.last_report() ? control.status : status;
    const bool steering = control.module == Module::steering;
    const bool host_asks = control.asked() && is_fresh(control.feed, entry.time);
    const bool ulc_steers = steering && !host_asks && ulc_asks(steer_bit_, entry.time);

    if (status.enabled && !before.enabled) {
      tell(control, "engaged", entry, why_engaged(control, entry, ulc_steers));
    } else if (before.enabled && !status.enabled) {
      tell(control, "disengaged", entry, why_disengaged(control, entry, status));
    } else if (!status.enabled && control.request && (host_asks || ulc_steers) &&
               !status.timed_out == host_asks &&
               control.request->time < entry.time - tolerances_.bus_latency - kTick) {
      tell_refusal(control, entry, status);
    }
    if (status.tripped != before.tripped) {
      tell_watchdog(control, entry, status.tripped);
    }
    if (status.enabled || (before.enabled && !status.timed_out)) {
      control.request.reset();
    }
    control.fault = status.faulted ? entry : control.fault;
    control.delegated =
        ulc_steers || (control.delegated && status.enabled && !host_asks) || control.fed_by_ulc();
    control.status = status;
    control.presence.take_report(entry);
  }

  [[nodiscard]] Cause why_engaged(const Control& control, const Entry& report,
                                  bool ulc_steers) const {
    if (ulc_steers || (control.asked() && is_fresh(control.feed, report.time))) {
      return {"it was asked to", Party::host, {*(ulc_steers ? ulc_ : control.feed).last}};
    }
    // The command that it answers may be lost, or stamped late.
    const Window soon{report.time, report.time + Excerpt::kAhead};
    auto next = excerpt_->first(*control.command, soon, with_bits(control.enable_bit));
    next = next ? next : excerpt_->first(*ulc_command_, soon, with_bits(steer_bit_ | pedals_bit_));
    return next ? Cause{"it was asked to", Party::host, {*next}}
                : Cause{"the log has no command that asks for it"};
  }

  // A trip of the watchdog follows on most other causes, and so comes after them.
  [[nodiscard]] Cause why_disengaged(const Control& control, const Entry& report,
                                     ModuleStatus status) const {
    const bus::Time since = control.presence.last_report()->time - tolerances_.bus_latency - kTick;
    const auto by_host = [&] {
      return first_of(
          [&] {
            return status.timed_out ? causes_.timeout(control.feed, "command", since, report)
                                    : std::nullopt;
          },
          [&] { return released(control, since, report); },
          [&] {
            return control.asked() ? causes_.unsupported(control.module, *control.feed.last)
                                   : std::nullopt;
          });
    };
    return first_of(
               [&] { return control.presence.silence(); },
               [&] { return causes_.own_flags(control.module, report); },
               [&] {
                 return control.delegated
                            ? why_ulc_let_go(
                                  control.module == Module::steering ? steer_bit_ : pedals_bit_,
                                  report)
                            : std::nullopt;
               },
               [&] {
                 return status.tripped && !status.timed_out && control.fed_by_ulc() ? std::nullopt
                                                                                    : by_host();
               },
               [&] {
                 return control.module == Module::steering ? causes_.vehicle_bus(report)
                                                           : std::nullopt;
               },
               [&] {
                 return status.tripped ? std::optional{causes_.watchdog(report)} : std::nullopt;
               })
        .value_or(unexplained(control, report, status));
  }

  /// The host's EN = 0, which may have been stamped just after the report that answers it.
  [[nodiscard]] std::optional<Cause> released(const Control& control, bus::Time since,
                                              const Entry& report) const {
    const bool on_beat =
        control.feed.last && report.time - control.feed.last->time < kReportPeriod * 3 / 4;
    const Window soon{report.time,
                      report.time + (on_beat ? tolerances_.stamp_error : 3 * kReportPeriod)};
    const auto release =
        control.release && (control.release->time >= since || !control.asked())
            ? control.release
            : excerpt_->first(*control.command, soon, [&](const bus::Frame& frame) {
                return (frame.payload & control.enable_bit) == 0;
              });
    if (!release || (release->time > report.time && control.decode(report.frame.payload).tripped)) {
      return std::nullopt;
    }
    const bool from_ulc = (release->frame.payload & control.from_ulc_bit) != 0;
    return Cause{from_ulc ? "the ULC let go" : "the host sent EN = 0", Party::host, {*release}};
  }

  [[nodiscard]] std::optional<Cause> why_ulc_let_go(std::uint64_t bit, const Entry& report) const {
    const bus::Time since = report.time - 3 * kReportPeriod;
    const auto dropped = [&]() -> std::optional<Cause> {
      const auto release =
          ulc_release_ && ulc_release_->time >= since && (ulc_release_->frame.payload & bit) == 0
              ? ulc_release_
              : excerpt_->first(
                    *ulc_command_, {since, report.time + 2 * kReportPeriod},
                    [bit](const bus::Frame& frame) { return (frame.payload & bit) == 0; });
      const char* const flag = bit == steer_bit_ ? "STEER" : "PEDALS";
      return release
                 ? std::optional{Cause{fmt::format("the ULC let go: the host sent {} = 0", flag),
                                       Party::host,
                                       {*release}}}
                 : std::nullopt;
    };
    return first_of([&] { return causes_.timeout(ulc_, "ULC command", since, report); },
                    [&] { return causes_.kit_flags(report); }, dropped);
  }

  [[nodiscard]] Cause unexplained(const Control& control, const Entry& report,
                                  ModuleStatus status) const {
    const std::optional<Entry>& command =
        control.delegated && !control.fed_by_ulc() ? ulc_.last : control.feed.last;
    if (!command) {
      return {status.timed_out ? "a timeout, with no command in the log"
                               : "the log has no command"};
    }
    const bus::Time age = report.time - command->time;
    if (status.timed_out) {
      return {fmt::format("it timed out, though the last command was only {:.1f} ms old",
                          bus::to_milliseconds(age)),
              Party::module,
              {*command}};
    }
    if (age > kReportPeriod + tolerances_.stamp_error) {
      return {"no frame shows why; the log may have lost a command", Party::unknown, {*command}};
    }
    return {"no frame shows why: it was asked to stay engaged, and reports no fault",
            Party::module,
            {*command}};
  }

  void tell_refusal(Control& control, const Entry& report, ModuleStatus status) {
    const bool steering = control.module == Module::steering;
    const bool by_ulc = control.request->frame.id == ulc_command_->id;
    std::optional<Cause> cause = first_of(
        [&] { return causes_.own_flags(control.module, report); },
        [&] {
          return status.tripped
                     ? std::optional{Cause{"the watchdog counter has tripped", Party::unknown}}
                     : std::nullopt;
        },
        [&] {
          return by_ulc ? causes_.kit_flags(report)
                        : causes_.unsupported(control.module, *control.feed.last);
        },
        [&] { return steering ? causes_.vehicle_bus(report) : std::nullopt; },
        [&] { return missing_condition(control, report); },
        [&] { return steering ? causes_.gate(report) : std::nullopt; });
    const Window soon{report.time, report.time + 3 * kReportPeriod};
    if (!cause &&
        excerpt_->first(*control.report, soon, with_bits(mask_of(*control.report, "EN")))) {
      return;
    }
    if (!cause) {
      cause =
          Cause{control.rise_seen ? "no frame shows why"
                                  : "EN was set before the log began, and may have to rise again"};
    }
    cause->frames.push_back(*std::exchange(control.request, std::nullopt));
    tell(control, "engagement refused", report, *cause);
  }

  [[nodiscard]] std::optional<Cause> missing_condition(const Control& control,
                                                       const Entry& report) const {
    const std::uint64_t licensed_bit = mask_of(*license_, "ENABLED");
    const auto no_licence =
        no_licence_ ? no_licence_
                    : excerpt_->first(*license_, {report.time, report.time + Excerpt::kAhead},
                                      [&](const bus::Frame& frame) {
                                        return license_->multiplexer->read(frame.payload) == 0 &&
                                               (frame.payload & licensed_bit) == 0;
                                      });
    if (no_licence) {
      return Cause{"the module has no licence", Party::module, {*no_licence}};
    }
    if (control.fault) {
      return Cause{"EN has not risen since the last fault", Party::host, {*control.fault}};
    }
    return std::nullopt;
  }

  void tell_watchdog(const Control& control, const Entry& report, bool tripped) {
    const std::string what =
        fmt::format("watchdog {} in the {} module", tripped ? "tripped" : "cleared",
                    bus::name_of(control.module));
    if (tripped) {
      events_.push_back(event_of(what, report, causes_.watchdog(report)));
      return;
    }
    const auto press =
        excerpt_->first(*misc_report_, Window{report.time, report.time}.widened(Excerpt::kAhead),
                        with_bits(mask_of(*misc_report_, "LDOK")));
    const Cause unseen = control.presence.silence().value_or(
        Cause{"no report shows the OK button; a short press can do it"});
    events_.push_back(event_of(
        what, report,
        press ? Cause{"the left OK button was pressed", Party::driver, {*press}} : unseen));
  }

  void on_ulc_report(const Entry& entry) {
    const bool has_pedals = (entry.frame.payload & has_pedals_bit_) != 0;
    if (std::exchange(ulc_has_pedals_, has_pedals).value_or(has_pedals) == has_pedals) {
      return;
    }
    if (has_pedals) {
      Cause cause{"it was asked to", Party::host};
      if (ulc_.last) {
        cause.frames.push_back(*ulc_.last);
      }
      events_.push_back(event_of("ULC speed control started", entry, cause));
      return;
    }
    const bool preempted = (entry.frame.payload & mask_of(*ulc_report_, "PRE_PD")) != 0;
    const Cause cause =
        preempted ? Cause{"the host's own pedal commands preempt it", Party::host}
                  : why_ulc_let_go(pedals_bit_, entry).value_or(Cause{"no frame shows why"});
    events_.push_back(event_of("ULC speed control stopped", entry, cause));
  }

  void on_gear_report(const Entry& entry) {
    const std::int64_t reject = reject_->bits.read(entry.frame.payload);
    if (std::exchange(last_reject_, reject).value_or(reject) == reject || reject == 0) {
      return;
    }
    const auto label = std::ranges::find(reject_->labels, reject, &bus::Signal::Label::raw);
    const std::string_view name = label == reject_->labels.end() ? "unknown" : label->name;
    const Party party = name == "OVERRIDE" ? Party::driver : Party::host;
    Cause cause{fmt::format("REJECT = {} ({})", reject, name),
                name == "VEHICLE" ? Party::car : party};
    const Window lately{entry.time - Excerpt::kAhead, entry.time};
    if (const auto command = excerpt_->first(causes_.command_of(Module::shifter), lately)) {
      cause.frames.push_back(*command);
    }
    events_.push_back(event_of("shift refused", entry, cause));
  }

  void tell(const Control& control, std::string_view what, const Entry& report, Cause cause) {
    events_.push_back(event_of(fmt::format("{} {}", bus::name_of(control.module), what), report,
                               std::move(cause)));
  }

  Tolerances tolerances_;
  const Excerpt* excerpt_;
  KitCauses causes_;
  watchdog::PerControl<Control> controls_;
  const bus::Message* ulc_command_;
  const bus::Message* ulc_report_;
  const bus::Message* gear_report_;
  const bus::Message* license_;
  const bus::Message* misc_report_;
  std::uint64_t steer_bit_;
  std::uint64_t pedals_bit_;
  std::uint64_t has_pedals_bit_;
  const bus::Signal* reject_;

  Feed ulc_;
  /// The last ULC command in which STEER or PEDALS fell.
  std::optional<Entry> ulc_release_;
  std::optional<Entry> no_licence_;
  std::optional<bool> ulc_has_pedals_;
  std::optional<std::int64_t> last_reject_;
  std::vector<Event> events_;
};

}  // namespace

std::vector<Event> dataspeed_story(const Recording& recording, const Tolerances& tolerances) {
  Excerpt excerpt;
  DataspeedStory story{recording.platform(), tolerances, excerpt};
  excerpt.walk(recording, [&story](const Entry& entry) { story.observe(entry); });
  return story.finish();
}

}  // namespace steertwin::spec::log
