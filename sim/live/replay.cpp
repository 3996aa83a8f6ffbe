#include "sim/live/replay.hpp"

#include <fmt/format.h>

#include "bus/frame_text.hpp"
#include "sim/input/json_writer.hpp"
#include "sim/scenario/scenario_writer.hpp"

namespace steertwin::sim::live {
namespace {

/// To the nanosecond, which a number of seconds up to the limit keeps.
std::string seconds_text(Time time) {
  return fmt::format("{}.{:09}", time.count() / 1'000'000'000, time.count() % 1'000'000'000);
}

}  // namespace

void ClientFrames::add(const bus::TimedFrame& timed) {
  if (frames_.size() < kMost) {
    frames_.push_back(timed);
  } else {
    complete_until_ = std::min(complete_until_, timed.time - Time{1});
  }
}

std::span<const bus::TimedFrame> ClientFrames::up_to(Time end) const {
  return {frames_.begin(), std::ranges::upper_bound(frames_, end, {}, &bus::TimedFrame::time)};
}

Scenario replay_of(Scenario scenario, const ClientFrames& frames, Time duration) {
  scenario.duration = frames.replayable(duration);
  for (const auto& [time, frame] : frames.up_to(scenario.duration)) {
    scenario.timeline.push_back({time, action::SendFrame{frame}});
  }
  std::ranges::stable_sort(scenario.timeline, {}, &TimedAction::time);
  return scenario;
}

std::string replay_text(Json document, const Overrides& overrides, const Scenario& scenario,
                        const ClientFrames& frames, Time duration) {
  const Time end = frames.replayable(duration);
  write_in(overrides, document);
  set_member(document, "duration", seconds_text(end));
  set_member(document, "seed", std::to_string(scenario.seed));
  member_of(document, "platforms", Json::Type::list).children = {
      {.type = Json::Type::text, .text = std::string{bus::name_of(scenario.config.platform)}}};

  std::vector<std::string> sends;
  for (const auto& [time, frame] : frames.up_to(end)) {
    std::string send = fmt::format(R"({{"at": {}, "frame": ")", seconds_text(time));
    bus::append_frame(send, frame);
    sends.push_back(send + "\"}");
  }
  return scenario_text(document, sends);
}

}  // namespace steertwin::sim::live
