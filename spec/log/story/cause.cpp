#include "spec/log/story/cause.hpp"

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

}  // namespace steertwin::spec::log
