#pragma once

#include <stdexcept>

#include "sim/run/player.hpp"
#include "sim/run/steering_host.hpp"

namespace steertwin::sim::servo {

/// The module let go or the run halted, so there is nothing to measure.
class Interrupted : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// A whole rig at a held speed, hands off, under a host that sends an angle at 50 Hz.
/// It starts engaged and at rest, just before a command.
class Bench {
 public:
  /// Only the configuration and the seed of `base` count. Throws `Interrupted`.
  Bench(const Scenario& base, double speed_mps);

  /// For the frames to come. A rate of 0 is the default one.
  void command(double angle_deg, double max_rate_degps = 0);
  /// Adds to the torque that the EPAS is shown, from the next step.
  void inject(double torque_nm);
  /// From now on, at the pinion.
  void load_rack(double torque_nm);

  /// Takes 1 ms. Throws `Interrupted`.
  void step();

  [[nodiscard]] double command_deg() const;
  /// The true ones.
  [[nodiscard]] double angle_deg() const;
  [[nodiscard]] double column_torque_nm() const { return player_.rig().car().column_torque_nm(); }
  /// The servo's output with what is injected.
  [[nodiscard]] double epas_input_nm() const;

 private:
  Player player_;
  models::TorqueSensor sensor_;
  AngleCommands commands_;
  bus::Frame frame_;
  Time now_{};
};

/// A sample for each 1 ms.
struct Traces {
  std::vector<double> command_deg;
  std::vector<double> angle_deg;
  std::vector<double> column_torque_nm;
  std::vector<double> epas_input_nm;

  /// Appends the present instant and takes a step, that many times.
  void record(Bench& bench, int steps);
};

}  // namespace steertwin::sim::servo
