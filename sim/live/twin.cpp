#include "sim/live/twin.hpp"

#include <fmt/format.h>

#include <limits>

#include "sim/catalog/signals.hpp"
#include "sim/input/json_fields.hpp"
#include "sim/run/verdicts.hpp"

namespace steertwin::sim {

Twin::Twin(Scenario scenario) : player_{scenario}, reader_{scenario.config.platform} {
  Names signals = names_in(signals_of(scenario.config.platform));
  setup_ = std::make_shared<const Setup>(Setup{std::move(scenario), std::move(signals)});
}

void Twin::act(JsonDocument entry) {
  ActionReader::Entry read = entry.read([this](const Json& root) {
    if (const Json* const at = find_member(root, "at")) {
      throw JsonError{*at, "a twin acts now; step it to that time first"};
    }
    return reader_.read(root, player_.soonest());
  });
  for (TimedAction& action : read.actions) {
    player_.schedule(std::move(action));
  }
}

Time Twin::time_after(double seconds) const {
  const Time now = player_.rig().now();
  const Range possible{0, bus::to_seconds(setup_->scenario.duration - now)};
  if (!possible.holds(seconds)) {
    throw InputError{"the step: " + out_of_range(seconds, possible, "s")};
  }
  return now + bus::from_seconds(seconds);
}

void Twin::run_until(Time end, bool until_heard) {
  while (!player_.is_past(end) && (!until_heard || inbox_.empty())) {
    const Changes changes = player_.advance(end, listening_ ? kFrameEnded : 0);
    if (listening_ && (changes & kFrameEnded) != 0) {
      hear(player_.rig().bus().last_delivery());
    }
  }
}

void Twin::hear(const bus::CanBus::Delivery& delivery) {
  const bool own = delivery.sender == id_of(Node::host);
  if (!own && !delivery.receivers.contains(id_of(Node::host))) {
    return;
  }
  if (inbox_.size() == kInboxFrames) {
    inbox_.pop_front();
    ++frames_dropped_;
  }
  inbox_.push_back({.timed = delivery.timed, .own = own});
}

std::optional<Twin::Heard> Twin::take_heard() {
  if (inbox_.empty()) {
    return std::nullopt;
  }
  const Heard first = inbox_.front();
  inbox_.pop_front();
  return first;
}

double Twin::read(std::string_view signal) const {
  const std::size_t index = index_of_name("signal", signal, setup_->signals);
  const SignalInfo& info = signals_of(setup_->scenario.config.platform)[index];
  return info.read(player_.rig()).value_or(std::numeric_limits<double>::quiet_NaN());
}

std::vector<spec::Check> Twin::checks() const {
  return judge(setup_->scenario, player_);
}

}  // namespace steertwin::sim
