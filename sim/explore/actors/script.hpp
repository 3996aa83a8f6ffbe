#pragma once

#include <nlohmann/json.hpp>
#include <span>
#include <string>
#include <vector>

#include "sim/explore/actors/dice.hpp"
#include "sim/rig/rig_config.hpp"

namespace steertwin::sim::explore {

using Object = nlohmann::ordered_json;

/// A timeline in the making. It is written one actor at a time, each from the start of the run, and
/// an actor often times a move by what an earlier one did.
class Script {
 public:
  /// What the moves may know of the run.
  struct Stage {
    bus::Platform platform{};
    double duration_s = 0;
    double speed_mps = 0;
    /// To the left, and to the right.
    std::array<double, 2> override_torques_nm{};
    double max_angle_deg = 0;
    /// Whether the host's streams count.
    bool counts = false;
  };

  Script(Dice& dice, const Stage& stage) : dice_{&dice}, stage_{stage} {}

  [[nodiscard]] Dice& dice() { return *dice_; }
  [[nodiscard]] const Stage& stage() const { return stage_; }

  void begin_actor();
  [[nodiscard]] bool is_over() const { return now_s_ >= stage_.duration_s; }
  void wait(double seconds);
  /// For about `pace_s`, or until a moment that lies on a boundary after an earlier action.
  void wait_for_cue(double pace_s);
  /// How long something lasts: often just as long as a timer of the specification.
  double span_s();

  void add(const Object& action);
  void set(const std::string& input, const Object& value);
  /// Sets an input, waits, and sets it back.
  void pulse(const std::string& input, const Object& value, const Object& rest, double seconds);

  // Each actor has at most one stream.
  void start(std::string message, double period_s, Object signals);
  /// Starts the stream again if it has stopped.
  void update(const Object& signals);
  /// Updates the stream for a frame or two.
  void blip(const std::string& signal, const Object& value, const Object& rest);
  /// Starts it afresh with other options, such as "jitter".
  void restart(double period_s, const Object& options);
  void stop();
  /// Makes this gap after the stream's last frame.
  void fall_silent(double gap_s);
  /// One frame of its message beside the stream.
  void send_once(const Object& signals, int dlc);
  [[nodiscard]] const std::string& message() const { return stream_.message; }
  [[nodiscard]] double period_s() const { return stream_.period_s; }

  /// In order of time, without what comes after the end.
  [[nodiscard]] Object timeline() const;

 private:
  struct Stream {
    std::string message{};
    double period_s = 0;
    Object signals{};
    double started_s = 0;
    bool running = false;
  };

  Dice* dice_;
  Stage stage_;
  double now_s_ = 0;
  Stream stream_;
  std::vector<Object> actions_;
  /// Of each action.
  std::vector<double> times_s_;
};

/// One thing that an actor may do.
struct Move {
  int weight = 1;
  void (*make)(Script&) = nullptr;
};

/// A source of actions: one of the host's streams, the driver, or the world.
struct Actor {
  /// Of the runs that have it.
  double share = 0;
  /// What it does first, if anything.
  void (*enter)(Script&) = nullptr;
  std::vector<Move> moves;
};

[[nodiscard]] std::vector<Actor> dataspeed_hosts();
[[nodiscard]] std::vector<Actor> oscc_hosts();
/// The driver, the car's surroundings, faults, and frames that no host should send.
[[nodiscard]] std::vector<Actor> world_actors(bus::Platform platform);

}  // namespace steertwin::sim::explore
