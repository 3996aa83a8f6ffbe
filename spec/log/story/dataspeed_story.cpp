#include <fmt/format.h>

#include <algorithm>

#include "spec/log/story/control_story.hpp"
#include "spec/log/story/story.hpp"
#include "spec/watchdog/layout.hpp"

namespace steertwin::spec::log {
namespace {

/// Tells of each shift that is refused.
class GearStory {
 public:
  GearStory(const KitCauses& causes, const Excerpt& excerpt, std::vector<Event>& events)
      : excerpt_{&excerpt},
        events_{&events},
        command_{&causes.command_of(bus::Module::shifter)},
        report_{&causes.report_of(bus::Module::shifter)},
        reject_{&report_->signal("REJECT")} {}

  void observe(const Entry& entry) {
    if (!is_whole(entry.frame, *report_)) {
      return;
    }
    const std::int64_t reject = reject_->bits.read(entry.frame.payload);
    if (std::exchange(last_reject_, reject).value_or(reject) == reject || reject == 0) {
      return;
    }
    const auto label = std::ranges::find(reject_->labels, reject, &bus::Signal::Label::raw);
    const std::string_view name = label == reject_->labels.end() ? "unknown" : label->name;
    Cause cause{fmt::format("REJECT = {} ({})", reject, name), party_of(name)};
    if (const auto command =
            excerpt_->first(*command_, {entry.time - Excerpt::kAhead, entry.time})) {
      cause.frames.push_back(*command);
    }
    events_->push_back(event_of("shift refused", entry, cause));
  }

 private:
  static Party party_of(std::string_view reason) {
    if (reason == "OVERRIDE") {
      return Party::driver;
    }
    return reason == "VEHICLE" ? Party::car : Party::host;
  }

  const Excerpt* excerpt_;
  std::vector<Event>* events_;
  const bus::Message* command_;
  const bus::Message* report_;
  const bus::Signal* reject_;
  std::optional<std::int64_t> last_reject_;
};

}  // namespace

std::vector<Event> dataspeed_story(const Recording& recording, const Tolerances& tolerances) {
  std::vector<Event> events;
  Excerpt excerpt;
  const KitCauses causes{recording.platform(), tolerances, excerpt};
  UlcStory ulc{causes, excerpt, events};
  GearStory gears{causes, excerpt, events};
  std::vector<ControlStory> controls;
  controls.reserve(watchdog::kControls.size());
  for (const bus::Module module : watchdog::kControls) {
    controls.emplace_back(module, causes, ulc, excerpt, events);
  }

  excerpt.walk(recording, [&](const Entry& entry) {
    for (ControlStory& control : controls) {
      control.observe(entry);
    }
    ulc.observe(entry);
    gears.observe(entry);
  });
  std::ranges::for_each(controls, &ControlStory::finish);
  std::ranges::stable_sort(events, {}, &Event::time);
  return events;
}

}  // namespace steertwin::spec::log
