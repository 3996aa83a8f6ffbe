#include "sim/explore/actors/script.hpp"

#include <algorithm>
#include <numeric>

namespace steertwin::sim::explore {
namespace {

/// The timers and periods of the specification.
constexpr std::array kBoundariesS{0.001, 0.01, 0.02, 0.02, 0.05, 0.1,
                                  0.1,   0.1,  0.2,  0.25, 0.5,  1.0};
constexpr double kReachS = 0.003;
constexpr double kShortestS = 1e-5;

}  // namespace

void Script::begin_actor() {
  now_s_ = 0;
  stream_ = {};
}

void Script::wait(double seconds) {
  now_s_ = Dice::rounded(now_s_ + std::max(seconds, 0.0));
}

void Script::wait_for_cue(double pace_s) {
  std::vector<double> cues_s;
  std::ranges::copy_if(times_s_, std::back_inserter(cues_s), [&](double time_s) {
    return time_s >= now_s_ && time_s < now_s_ + 2 * pace_s;
  });
  if (cues_s.empty() || dice_->chance(0.6)) {
    wait(dice_->between(0, 2 * pace_s));
    return;
  }
  const double cue_s = dice_->one_of(cues_s);
  const double boundary_s = dice_->chance(0.4) ? 0 : dice_->one_of(kBoundariesS);
  wait(cue_s - now_s_ + dice_->near(boundary_s, kReachS));
}

double Script::span_s() {
  if (dice_->chance(0.5)) {
    return dice_->spread(0.002, 3);
  }
  return std::max(dice_->near(dice_->one_of(kBoundariesS), kReachS), kShortestS);
}

void Script::add(const Object& action) {
  Object& timed = actions_.emplace_back(Object{{"at", now_s_}});
  timed.update(action);
  times_s_.push_back(now_s_);
}

void Script::set(const std::string& input, const Object& value) {
  add({{"set", {{input, value}}}});
}

void Script::pulse(const std::string& input, const Object& value, const Object& rest,
                   double seconds) {
  set(input, value);
  wait(seconds);
  set(input, rest);
}

void Script::start(std::string message, double period_s, Object signals) {
  stream_ = {.message = std::move(message), .signals = std::move(signals)};
  restart(period_s, Object::object());
}

void Script::restart(double period_s, const Object& options) {
  Object action{{"send", stream_.message}, {"every", period_s}};
  action.update(options);
  action["signals"] = stream_.signals;
  add(action);
  stream_.started_s = stream_.running ? stream_.started_s : now_s_;
  stream_.period_s = period_s;
  stream_.running = true;
}

void Script::update(const Object& signals) {
  stream_.signals.update(signals);
  if (stream_.running) {
    add({{"update", stream_.message}, {"signals", signals}});
  } else {
    restart(stream_.period_s, Object::object());
  }
}

void Script::blip(const std::string& signal, const Object& value, const Object& rest) {
  update({{signal, value}});
  wait(stream_.period_s * dice_->whole(1, 2));
  update({{signal, rest}});
}

void Script::stop() {
  if (std::exchange(stream_.running, false)) {
    add({{"stop", stream_.message}});
  }
}

void Script::fall_silent(double gap_s) {
  const double since_frame_s = std::fmod(now_s_ - stream_.started_s, stream_.period_s);
  stop();
  wait(gap_s - since_frame_s);
  restart(stream_.period_s, Object::object());
}

void Script::send_once(const Object& signals, int dlc) {
  add({{"send", stream_.message}, {"signals", signals}, {"dlc", dlc}});
}

Object Script::timeline() const {
  std::vector<std::size_t> order(actions_.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, [this](std::size_t place) { return times_s_[place]; });
  Object timeline = Object::array();
  for (const std::size_t place : order) {
    if (times_s_[place] < stage_.duration_s) {
      timeline.push_back(actions_[place]);
    }
  }
  return timeline;
}

}  // namespace steertwin::sim::explore
