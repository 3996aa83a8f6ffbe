#include "spec/log/story/excerpt.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace steertwin::spec::log {

Cause asked_by(const std::optional<Entry>& request) {
  if (!request) {
    return {"no frame in the log asks for it"};
  }
  return {"it was asked to", Party::host, {*request}};
}

Event event_of(std::string what, const Entry& shown_by, Cause cause) {
  std::vector<Entry>& frames = cause.frames;
  frames.push_back(shown_by);
  std::ranges::stable_sort(frames, {}, &Entry::line);
  frames.erase(std::ranges::unique(frames, {}, &Entry::line).begin(), frames.end());
  return {.time = shown_by.time,
          .what = std::move(what),
          .cause = std::move(cause.text),
          .party = cause.party,
          .frames = std::move(frames)};
}

void Excerpt::walk(const Recording& recording, const std::function<void(const Entry&)>& visit) {
  // More than a bus can carry in the excerpt's span, for a log whose stamps stand still.
  constexpr std::size_t kMostEachWay = 4096;
  std::size_t next = 0;
  const auto step = [&] {
    while (next > kMostEachWay || entries_.front().time < entries_[next].time - kBehind) {
      entries_.pop_front();
      --next;
    }
    visit(entries_[next++]);
  };
  recording.replay([&](const Entry& entry) {
    entries_.push_back(entry);
    while (entries_.size() - next > kMostEachWay || entries_[next].time < entry.time - kAhead) {
      step();
    }
  });
  while (next < entries_.size()) {
    step();
  }
}

std::optional<Entry> Excerpt::first(const bus::Message& message, Window window,
                                    const Test& test) const {
  auto entry = std::ranges::lower_bound(entries_, window.earliest, {}, &Entry::time);
  for (; entry != entries_.end() && entry->time <= window.latest; ++entry) {
    const bus::Frame& frame = entry->frame;
    if (is_whole(frame, message) && (!test || test(frame))) {
      return *entry;
    }
  }
  return std::nullopt;
}

std::optional<Cause> Presence::silence() const {
  constexpr bus::Time kTellingSilence = std::chrono::milliseconds{90};
  if (!last_report_ || last_frame_ - last_report_->time < kTellingSilence) {
    return std::nullopt;
  }
  const bus::Time silence = last_frame_ - last_report_->time;
  const double silence_ms = bus::to_milliseconds(silence);
  if (longest_silence_ > silence / 2) {
    return Cause{
        .text = fmt::format(
            "the whole bus was silent for {:.0f} ms: the logger paused, or the power was off",
            silence_ms),
        .frames = {*last_report_}};
  }
  return Cause{.text = fmt::format("its reports stopped for {:.0f} ms: it hung, was reset, or lost "
                                   "power or the bus",
                                   silence_ms),
               .party = Party::module,
               .frames = {*last_report_}};
}

}  // namespace steertwin::spec::log
