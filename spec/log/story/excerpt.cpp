#include "spec/log/story/excerpt.hpp"

#include <algorithm>

namespace steertwin::spec::log {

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

}  // namespace steertwin::spec::log
