#include "models/vehicle/single_track.hpp"

#include <Eigen/Core>
#include <cmath>

#include "models/numerics.hpp"

namespace steertwin::models {
namespace {

/// A value for the front axle and one for the rear.
using Axles = Eigen::Array2d;
constexpr Eigen::Index kFront = 0;
constexpr Eigen::Index kRear = 1;

/// A tyre that slides sideways deflects no further than this.
constexpr double kMaxSlipRad = 0.5;
/// The scale on which effects of standing still give way to those of rolling.
constexpr double kWalkingSpeedMps = 1;

Axles axles(const std::array<double, 2>& values) {
  return {values[0], values[1]};
}

}  // namespace

SingleTrack::SingleTrack(const VehicleParameters& vehicle, const TyreParameters& tyres,
                         double step_s)
    : tyres_{tyres},
      step_s_{step_s},
      inverse_mass_{1 / vehicle.mass_kg},
      inverse_yaw_inertia_{1 / vehicle.yaw_inertia_kgm2},
      half_step_per_length_{step_s / 2 / tyres.relaxation_length_m},
      axle_position_m_{vehicle.front_arm_m(), -vehicle.rear_arm_m()},
      stiffness_n_per_rad_{tyres.front_stiffness_n_per_rad, tyres.rear_stiffness_n_per_rad} {
  const Axles load_n =
      vehicle.mass_kg * kGravityMps2 * Axles{1 - vehicle.cg_position, vehicle.cg_position};
  const Axles grip_n = load_n * Axles{tyres.front_grip, tyres.rear_grip};
  Axles::Map(saturation_per_rad_.data()) = axles(stiffness_n_per_rad_) / grip_n;
}

double SingleTrack::step(State& state, const RoadWheels& wheels, double speed_mps) const {
  const auto [sine, cosine] = sine_cosine(wheels.angle_rad);
  const Axles alignment{cosine, 1};
  const Axles steered_mps{speed_mps * sine + tyres_.caster_trail_m * wheels.rate_radps, 0};
  const auto sliding_mps = [&]() -> Axles {
    const Axles body_mps = state.lateral_speed_mps + axles(axle_position_m_) * state.yaw_rate_radps;
    return body_mps * alignment - steered_mps;
  };

  // Slip moves half a step, the body a whole step under the forces there, then slip the other half.
  const Axles sliding_before_mps = sliding_mps();
  const Axles relaxing_mps =
      (std::abs(speed_mps) * alignment.abs()).max(sliding_before_mps.abs() * (1 / kMaxSlipRad));
  const Axles slip_rad = (axles(state.slip_rad) - half_step_per_length_ * sliding_before_mps) /
                         (1 + half_step_per_length_ * relaxing_mps);

  const double standing = 1 / (1 + speed_mps * speed_mps / (kWalkingSpeedMps * kWalkingSpeedMps));
  const Axles softening = 1 + (slip_rad * axles(saturation_per_rad_)).square();
  const Axles adhesion = 1 / softening;
  const double damping_ns_per_m = tyres_.standstill_damping_ns_per_m * standing * standing;
  const Axles force_n = adhesion * (axles(stiffness_n_per_rad_) * slip_rad * softening.sqrt() -
                                    damping_ns_per_m * sliding_before_mps);

  const Axles body_force_n = force_n * alignment;
  const double yaw_change_radps =
      (body_force_n * axles(axle_position_m_)).sum() * inverse_yaw_inertia_ * step_s_;
  const double mean_yaw_rate_radps = state.yaw_rate_radps + yaw_change_radps / 2;
  state.lateral_accel_mps2 = body_force_n.sum() * inverse_mass_;
  state.cornering_accel_mps2 =
      state.lateral_speed_mps * mean_yaw_rate_radps - force_n[kFront] * sine * inverse_mass_;
  const double lateral_change_mps =
      (state.lateral_accel_mps2 - speed_mps * mean_yaw_rate_radps) * step_s_;
  travel(state, speed_mps, state.lateral_speed_mps + lateral_change_mps / 2, mean_yaw_rate_radps);
  state.yaw_rate_radps = flush_tiny(state.yaw_rate_radps + yaw_change_radps);
  state.lateral_speed_mps = flush_tiny(state.lateral_speed_mps + lateral_change_mps);

  const Axles next_slip_rad =
      slip_rad - half_step_per_length_ * (sliding_mps() + relaxing_mps * slip_rad);
  state.slip_rad = {flush_tiny(next_slip_rad[kFront]), flush_tiny(next_slip_rad[kRear])};

  // The pneumatic trail lies behind in the direction of travel, and shrinks as the tread slides.
  const double rolling = std::copysign(1 - standing, speed_mps);
  const double trail_m =
      tyres_.caster_trail_m + tyres_.pneumatic_trail_m * rolling * adhesion[kFront];
  return -force_n[kFront] * trail_m;
}

void SingleTrack::travel(State& state, double speed_mps, double lateral_speed_mps,
                         double yaw_rate_radps) const {
  // A step's turn is a few milliradians at most, so two terms of each series do.
  const double turn_rad = yaw_rate_radps * step_s_;
  const double squared = turn_rad * turn_rad;
  const double sine = turn_rad * (1 - squared * (1.0 / 6));
  const double cosine = 1 - squared / 2;
  const auto left_of = [](const Eigen::Vector2d& way) {
    return Eigen::Vector2d{-way.y(), way.x()};
  };

  auto direction = Eigen::Vector2d::Map(state.direction.data());
  const Eigen::Vector2d before = direction;
  direction = cosine * before + sine * left_of(before);
  const Eigen::Vector2d forward_s = (before + direction) * (step_s_ / 2);
  Eigen::Vector2d::Map(state.position_m.data()) +=
      speed_mps * forward_s + lateral_speed_mps * left_of(forward_s);
  state.heading_rad += turn_rad;
}

}  // namespace steertwin::models
