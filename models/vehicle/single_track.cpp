#include "models/vehicle/single_track.hpp"

#include <Eigen/Core>
#include <cmath>

#include "models/numerics.hpp"

namespace steertwin::models {
namespace {

/// A value for the front axle and one for the rear.
using Axles = Eigen::Array2d;
constexpr Eigen::Index kFront = 0;
/// The share of the steering that each axle gets.
constexpr std::array<double, 2> kSteered{1, 0};

/// A tyre that slides sideways deflects no further than this.
constexpr double kMaxSlipRad = 0.5;
/// The scale on which effects of standing still give way to those of rolling.
constexpr double kWalkingSpeedMps = 1;

Axles axles(const std::array<double, 2>& values) {
  return Axles::Map(values.data());
}

}  // namespace

SingleTrack::SingleTrack(const VehicleParameters& vehicle, const TyreParameters& tyres,
                         double step_s)
    : tyres_{tyres},
      step_s_{step_s},
      inverse_mass_{1 / vehicle.mass_kg},
      half_step_per_length_{step_s / 2 / tyres.relaxation_length_m},
      axle_position_m_{vehicle.front_arm_m(), -vehicle.rear_arm_m()},
      stiffness_n_per_rad_{tyres.front_stiffness_n_per_rad, tyres.rear_stiffness_n_per_rad} {
  const Axles load_n =
      vehicle.mass_kg * kGravityMps2 * Axles{1 - vehicle.cg_position, vehicle.cg_position};
  const Axles grip_n = load_n * Axles{tyres.front_grip, tyres.rear_grip};
  Axles::Map(saturation_per_rad_.data()) = axles(stiffness_n_per_rad_) / grip_n;
  Axles::Map(yaw_radps_per_n_.data()) = axles(axle_position_m_) * step_s / vehicle.yaw_inertia_kgm2;
}

double SingleTrack::step(State& state, const RoadWheels& wheels, double speed_mps) const {
  const auto [sine, alignment] = sine_cosine<Axles>(axles(kSteered) * wheels.angle_rad);
  const Axles steered_mps =
      speed_mps * sine + axles(kSteered) * (tyres_.caster_trail_m * wheels.rate_radps);
  const auto sliding_mps = [&, &cosine = alignment]() -> Axles {
    const Axles body_mps = state.lateral_speed_mps + axles(axle_position_m_) * state.yaw_rate_radps;
    return body_mps * cosine - steered_mps;
  };

  // Slip moves half a step, the body a whole step under the forces there, then slip the other half.
  const Axles sliding_before_mps = sliding_mps();
  const Axles relaxing_mps =
      (std::abs(speed_mps) * alignment.abs()).max(sliding_before_mps.abs() * (1 / kMaxSlipRad));
  const Axles unrelaxed_rad = axles(state.slip_rad) - half_step_per_length_ * sliding_before_mps;
  const Axles relaxation = 1 + half_step_per_length_ * relaxing_mps;
  const Axles slip_rad = unrelaxed_rad / relaxation;

  // Taken from the two parts of the slip, so that the root need not wait for their quotient.
  const Axles softening =
      relaxation.square() + (unrelaxed_rad * axles(saturation_per_rad_)).square();
  const Axles yielding = 1 / softening;
  const Axles adhesion = relaxation.square() * yielding;
  const double standing = 1 / (1 + speed_mps * speed_mps / (kWalkingSpeedMps * kWalkingSpeedMps));
  const double damping_ns_per_m = tyres_.standstill_damping_ns_per_m * standing * standing;
  const Axles force_n = axles(stiffness_n_per_rad_) * unrelaxed_rad * yielding * softening.sqrt() -
                        damping_ns_per_m * sliding_before_mps * adhesion;

  // The pneumatic trail lies behind in the direction of travel, and shrinks as the tread slides.
  const double rolling = std::copysign(1 - standing, speed_mps);
  const double trail_m =
      tyres_.caster_trail_m + tyres_.pneumatic_trail_m * rolling * adhesion[kFront];
  const double aligning_nm = -force_n[kFront] * trail_m;

  const double yaw_change_radps = (force_n * (alignment * axles(yaw_radps_per_n_))).sum();
  const double mean_yaw_rate_radps = state.yaw_rate_radps + yaw_change_radps / 2;
  state.lateral_accel_mps2 = (force_n * alignment).sum() * inverse_mass_;
  state.cornering_accel_mps2 = state.lateral_speed_mps * mean_yaw_rate_radps -
                               force_n[kFront] * sine[kFront] * inverse_mass_;
  const double lateral_change_mps =
      (state.lateral_accel_mps2 - speed_mps * mean_yaw_rate_radps) * step_s_;
  const double mean_lateral_mps = state.lateral_speed_mps + lateral_change_mps / 2;
  state.yaw_rate_radps = flush_tiny(state.yaw_rate_radps + yaw_change_radps);
  state.lateral_speed_mps = flush_tiny(state.lateral_speed_mps + lateral_change_mps);

  Axles::Map(state.slip_rad.data()) = flush_tiny<Axles>(
      slip_rad - half_step_per_length_ * (sliding_mps() + relaxing_mps * slip_rad));
  state.pose.move(speed_mps * step_s_, mean_lateral_mps * step_s_, mean_yaw_rate_radps * step_s_);
  return aligning_nm;
}

}  // namespace steertwin::models
