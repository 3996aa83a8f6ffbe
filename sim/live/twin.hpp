#pragma once

#include <memory>

#include "sim/input/json.hpp"
#include "sim/input/names.hpp"
#include "sim/run/player.hpp"
#include "sim/scenario/readers/action_reader.hpp"

namespace steertwin::sim {

/// A rig that a program steps, and gives timeline entries as it goes. A copy is a branch.
/// Bad input throws `InputError`, and changes nothing.
class Twin {
 public:
  /// About three minutes of traffic. Past that, the oldest frames go.
  static constexpr std::size_t kInboxFrames = 100'000;

  struct Heard {
    bus::TimedFrame timed;
    /// The host itself sent it.
    bool own = false;
  };

  /// The scenario must have no timeline. Its duration is the longest that the twin may run.
  explicit Twin(Scenario scenario);

  /// The entry takes effect 1 ns from now, as all of this instant has been seen; or at 0, before
  /// the first step.
  void act(JsonDocument entry);

  /// Throws if that is negative, or past the twin's duration.
  [[nodiscard]] Time time_after(double seconds) const;
  /// Includes the events at `end`. Stops early if the player halts, or if `until_heard` and the
  /// inbox is not empty.
  void run_until(Time end, bool until_heard = false);

  /// NaN before its first frame, and for an "unknown" code.
  [[nodiscard]] double read(std::string_view signal) const;
  [[nodiscard]] std::vector<spec::Check> checks() const;
  [[nodiscard]] const Player& player() const { return player_; }

  /// From now on, the frames that the host hears or sends wait in the inbox.
  void listen() { listening_ = true; }
  [[nodiscard]] bool has_heard() const { return !inbox_.empty(); }
  std::optional<Heard> take_heard();
  [[nodiscard]] std::uint64_t frames_dropped() const { return frames_dropped_; }

 private:
  struct Setup {
    Scenario scenario;
    Names signals;
  };

  void hear(const bus::CanBus::Delivery& delivery);

  std::shared_ptr<const Setup> setup_;
  Player player_;
  ActionReader reader_;
  bool listening_ = false;
  std::deque<Heard> inbox_;
  std::uint64_t frames_dropped_ = 0;
};

}  // namespace steertwin::sim
