#pragma once

#include <array>
#include <cmath>

#include "models/vehicle/pose.hpp"
#include "models/vehicle/vehicle_parameters.hpp"

namespace steertwin::models {

/// The road wheels at the middle of a step. Left is positive.
struct RoadWheels {
  double angle_rad = 0;
  double rate_radps = 0;
};

/// The vehicle's motion in the plane, with one saturating tyre for each axle. Slip is a state that
/// relaxes with the distance rolled, so nothing divides by speed: standing still, a tyre is a
/// spring, and reversing needs no special case.
class SingleTrack {
 public:
  struct State {
    double lateral_speed_mps = 0;
    double yaw_rate_radps = 0;
    double lateral_accel_mps2 = 0;
    /// What the lateral motion adds along the car: chiefly the drag of the steered tyres.
    double cornering_accel_mps2 = 0;
    /// Front, then rear.
    std::array<double, 2> slip_rad{};
    Pose pose;
  };

  SingleTrack(const VehicleParameters& vehicle, const TyreParameters& tyres, double step_s);

  /// Returns the moment of the front side force about the kingpins, at the middle of the step.
  /// `speed_mps` is negative in reverse.
  double step(State& state, const RoadWheels& wheels, double speed_mps) const;

  /// Whether the rear tyres are well past their linear range, or the car rocks on its tyres as such
  /// a slide ends. At a crawl, steering alone cannot jolt the body so hard.
  [[nodiscard]] bool skidding(const State& state, double speed_mps) const {
    constexpr double kCrawlMps = 3;
    constexpr double kJoltMps2 = 2.5;
    const double jolt_mps2 = state.lateral_accel_mps2 - speed_mps * state.yaw_rate_radps;
    return std::abs(state.slip_rad[1]) * saturation_per_rad_[1] > 1.5 ||
           (std::abs(speed_mps) < kCrawlMps && std::abs(jolt_mps2) > kJoltMps2);
  }

 private:
  TyreParameters tyres_;
  double step_s_;
  double inverse_mass_;
  double half_step_per_length_;
  /// Ahead of the centre of gravity.
  std::array<double, 2> axle_position_m_;
  std::array<double, 2> stiffness_n_per_rad_;
  /// What a newton does to the yaw rate in one step.
  std::array<double, 2> yaw_radps_per_n_{};
  /// The inverse of the slip at which a linear tyre would run out of grip.
  std::array<double, 2> saturation_per_rad_{};
};

}  // namespace steertwin::models
