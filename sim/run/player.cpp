#include "sim/run/player.hpp"

#include <cassert>

namespace steertwin::sim {

Player::Player(const Scenario& scenario)
    : rig_{scenario.config, scenario.initial, scenario.seed},
      actions_{scenario.timeline.begin(), scenario.timeline.end()} {}

void Player::schedule(TimedAction action) {
  assert(action.time >= soonest());
  const auto place = std::ranges::upper_bound(actions_, action.time, {}, &TimedAction::time);
  actions_.insert(place, std::move(action));
}

Changes Player::advance(Time limit, Changes watched) {
  try {
    if (!started_ || next_action() == soonest()) {
      return run_actions();
    }
    // An action comes before the events of its instant, so the rig must stop just short of it.
    return rig_.advance_until(std::min(limit, next_action() - Time{1}), watched);
  } catch (const ControllerFailure& failure) {
    controller_failure_ = failure.what();
    return 0;
  }
}

Changes Player::run_actions() {
  const Time now = soonest();
  started_ = true;
  for (; next_action() == now; actions_.pop_front()) {
    rig_.apply(actions_.front().action, now);
  }
  return rig_.advance_to(now) | kPlantChanged | kModuleChanged;
}

std::optional<spec::Check> Player::halt() const {
  if (!halted()) {
    return std::nullopt;
  }
  if (controller_failure_) {
    return spec::Check{.name = "The controller gives a torque",
                       .status = spec::Status::failed,
                       .time = rig_.now(),
                       .message = *controller_failure_};
  }
  return spec::Check{.name = "The model stays finite",
                     .status = spec::Status::failed,
                     .time = rig_.now(),
                     .message =
                         "the model diverged, and the run ended there. A stiffness, gain or "
                         "damping is too high for its inertia at a step of 1 ms"};
}

}  // namespace steertwin::sim
