#include <doctest/doctest.h>

#include <algorithm>
#include <random>

#include "tests/models/bench.hpp"

namespace steertwin::models {
namespace {

double half_square(double coefficient, double value) {
  return coefficient * value * value / 2;
}

/// The work done against a tyre's saturating force, up to this slip.
double tyre_energy_j(double slip_rad, double stiffness, double grip_n, double relaxation_m) {
  const double use = stiffness * slip_rad / grip_n;
  return relaxation_m * grip_n * grip_n / stiffness * (std::sqrt(1 + use * use) - 1);
}

double energy_j(const Bench& bench) {
  const auto& [driver, column, sensor, epas, epas_monitor, vehicle, tyres, longitudinal] =
      bench.plant.parameters();
  const auto& [wheel, pinion] = bench.state.column;
  const SingleTrack::State& chassis = bench.state.chassis;
  const double weight_n = vehicle.mass_kg * kGravityMps2;
  const double stop_rad = std::abs(pinion.angle_rad) - column.end_stop_deg * kRadPerDeg;
  return half_square(column.wheel_inertia_kgm2, wheel.rate_radps) +
         half_square(column.pinion_inertia_kgm2, pinion.rate_radps) +
         half_square(column.bar_stiffness_nm_per_rad, wheel.angle_rad - pinion.angle_rad) +
         half_square(column.end_stop_stiffness_nm_per_rad, std::max(stop_rad, 0.0)) +
         half_square(tyres.jacking_nm_per_rad, pinion.angle_rad / vehicle.steering_ratio) +
         half_square(1 / tyres.scrub_stiffness_nm_per_rad, bench.state.scrub_twist_nm) +
         half_square(vehicle.mass_kg, chassis.lateral_speed_mps) +
         half_square(vehicle.yaw_inertia_kgm2, chassis.yaw_rate_radps) +
         tyre_energy_j(chassis.slip_rad[0], tyres.front_stiffness_n_per_rad,
                       tyres.front_grip * weight_n * (1 - vehicle.cg_position),
                       tyres.relaxation_length_m) +
         tyre_energy_j(chassis.slip_rad[1], tyres.rear_stiffness_n_per_rad,
                       tyres.rear_grip * weight_n * vehicle.cg_position, tyres.relaxation_length_m);
}

/// The assist is a source of energy, and so is the engine that holds a speed.
Plant::Parameters unpowered_car() {
  Plant::Parameters car = jeep_grand_cherokee();
  car.epas.max_assist_nm = 0;
  return car;
}

// A leapfrog step conserves a slightly different energy, so the true one ripples by up to
// (w h)^2 / 4. The fastest mode, the pinion on its end stop at 119 rad/s, makes that 0.36%.
constexpr double kRipple = 1.0036;

TEST_CASE("with no input the energy never grows, from any state") {
  std::mt19937 random{1};
  std::uniform_real_distribution<double> spread{-1, 1};
  for (int trial = 0; trial < 60; ++trial) {
    Bench bench{0, unpowered_car()};
    Column::State& column = bench.state.column;
    column.pinion = {.angle_rad = 9.3 * spread(random), .rate_radps = 15 * spread(random)};
    column.wheel = {.angle_rad = column.pinion.angle_rad + 0.1 * spread(random),
                    .rate_radps = 15 * spread(random)};
    if (trial % 2 == 0) {
      bench.state.chassis.lateral_speed_mps = spread(random);
      bench.state.chassis.yaw_rate_radps = spread(random);
    }
    const double initial_j = energy_j(bench);
    double lowest_j = initial_j;
    double worst_growth = 0;
    bench.run(4, [&](double /*time_s*/) {
      worst_growth = std::max(worst_growth, energy_j(bench) / lowest_j);
      lowest_j = std::min(lowest_j, energy_j(bench));
    });
    CAPTURE(trial);
    CHECK(worst_growth <= kRipple);
    CHECK(lowest_j < initial_j);
  }
}

TEST_CASE("with no losses the step adds none, and no gain either") {
  Plant::Parameters car = unpowered_car();
  car.column.wheel_damping_nms_per_rad = 0;
  car.column.wheel_friction_nm = 0;
  car.column.pinion_damping_nms_per_rad = 0;
  car.column.pinion_friction_nm = 0;
  car.tyres.scrub_torque_nm = 1e12;
  car.tyres.caster_trail_m = 0;
  Bench bench{0, car};
  bench.state.column.wheel.angle_rad = 0.05;
  const double initial_j = energy_j(bench);
  bench.run(100);
  CHECK(energy_j(bench) == doctest::Approx(initial_j).epsilon(kRipple - 1).scale(0));
}

}  // namespace
}  // namespace steertwin::models
