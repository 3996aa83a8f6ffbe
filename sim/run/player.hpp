#pragma once

#include <deque>
#include <optional>

#include "sim/rig/rig.hpp"
#include "sim/scenario/scenario.hpp"

namespace steertwin::sim {

/// Plays a timeline into a rig. More actions may be added as it goes, and then do just what they
/// would have done in the timeline. It is a value, like the rig.
class Player {
 public:
  explicit Player(const Scenario& scenario);

  /// The first instant that is yet to run.
  [[nodiscard]] Time soonest() const { return started_ ? rig_.now() + Time{1} : Time::zero(); }
  [[nodiscard]] Time next_event() const { return std::min(rig_.next_event(), next_action()); }

  /// It must not be before `soonest`, and follows all others of its instant.
  void schedule(TimedAction action);

  /// Whether that instant has run, or never will.
  [[nodiscard]] bool is_past(Time time) const { return halted() || soonest() > time; }

  /// Runs toward `limit`, which it must not be past. It stops early around an action, and after an
  /// instant with a change in `watched`. Returns all that changed.
  Changes advance(Time limit, Changes watched);

  [[nodiscard]] bool halted() const { return rig_.diverged() || controller_failure_; }
  /// The failed check that says why, if it has halted.
  [[nodiscard]] std::optional<spec::Check> halt() const;

  [[nodiscard]] const Rig& rig() const { return rig_; }
  void inject(double volts) { rig_.inject(volts); }
  void impose_speed(double speed_mps) { rig_.impose_speed(speed_mps); }

 private:
  [[nodiscard]] Time next_action() const {
    return actions_.empty() ? kNever : actions_.front().time;
  }
  Changes run_actions();

  Rig rig_;
  std::deque<TimedAction> actions_;
  std::optional<std::string> controller_failure_;
  bool started_ = false;
};

}  // namespace steertwin::sim
