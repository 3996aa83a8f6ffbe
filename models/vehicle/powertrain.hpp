#pragma once

#include <array>
#include <cstddef>

#include "models/numerics.hpp"

namespace steertwin::models {

/// Numbered as in the gear report.
enum class Gear { park = 1, reverse, neutral, drive, low };

/// 1 forward, -1 in reverse, and 0 where the engine does not drive the wheels.
constexpr double direction_of(Gear gear) {
  if (gear == Gear::drive || gear == Gear::low) {
    return 1;
  }
  return gear == Gear::reverse ? -1 : 0;
}

/// An engine and an automatic gearbox. As in most modern cars, the pedal asks for a share of the
/// force available at the wheels, and the gearbox picks a ratio to suit.
class Powertrain {
 public:
  static constexpr std::size_t kMaxGears = 10;

  struct Parameters {
    double max_power_w = 190'000;
    double max_force_n = 12'000;
    double max_engine_torque_nm = 350;
    double engine_drag_nm = 15;
    double engine_lag_ms = 200;
    double creep_force_n = 1100;
    /// The speed at which the creep force has fallen to nothing.
    double creep_speed_mps = 2;
    double idle_rpm = 650;
    /// It shifts up once the next gear would turn this fast; the pedal raises it toward the second.
    double cruise_rpm = 1300;
    double full_throttle_rpm = 4200;
    double shift_time_ms = 500;
    double final_drive = 3.45;
    double reverse_ratio = 3.3;
    /// Falling. A zero ends the list.
    std::array<double, kMaxGears> ratios{4.71, 3.14, 2.11, 1.67, 1.29, 1.0, 0.84, 0.67};
  };

  struct State {
    Gear gear = Gear::park;
    /// Differs from `gear` during a shift.
    Gear selected = Gear::park;
    double shift_left_s = 0;
    /// Of the forward ratios, from 0.
    std::size_t ratio_index = 0;
    /// At the tyres, positive forward.
    double force_n = 0;

    [[nodiscard]] bool shifting() const { return selected != gear; }
  };

  Powertrain(const Parameters& parameters, double wheel_radius_m, double step_s);

  [[nodiscard]] State initial_state(Gear gear, double speed_mps) const;

  /// Starts a shift, unless that gear is already selected.
  void select(State& state, Gear gear) const;

  /// Call while it is shifting.
  static void advance_shift(State& state, double speed_mps, double step_s);

  /// Returns the force at the middle of the step. `throttle` is from 0 to 1.
  double step(State& state, double throttle, double speed_mps) const;

  /// What the drive gives with the pedal released: creep, or at speed the engine's braking.
  [[nodiscard]] double idle_force_n(const State& state, double speed_mps) const;
  [[nodiscard]] double engine_rpm(const State& state, double speed_mps) const;

 private:
  [[nodiscard]] std::size_t next_ratio_index(const State& state, double throttle,
                                             double speed_mps) const;
  /// Engine radians for each metre, which is also newtons at the tyres for each Nm of the engine.
  [[nodiscard]] double gearing_per_m(const State& state) const;

  Parameters parameters_;
  Lag engine_;
  double gearing_per_ratio_;
  std::size_t top_index_ = 0;
};

}  // namespace steertwin::models
