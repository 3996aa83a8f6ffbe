#include <doctest/doctest.h>

#include <nlohmann/json.hpp>

#include "tests/models/bench.hpp"
#include "tests/support/reference_data.hpp"

namespace steertwin::models {
namespace {

using doctest::Approx;

void drive(const SingleTrack& model, SingleTrack::State& state, double road_wheel_rad,
           double speed_mps, double duration_s) {
  for (long step = 0; step < std::lround(duration_s * 1000); ++step) {
    model.step(state, {.angle_rad = road_wheel_rad}, speed_mps);
  }
}

TEST_CASE("steady cornering matches the closed form, forward and in reverse") {
  const VehicleParameters vehicle = jeep_grand_cherokee().vehicle;
  const TyreParameters tyres = jeep_grand_cherokee().tyres;
  const double understeer =
      vehicle.mass_kg * ((1 - vehicle.cg_position) / tyres.front_stiffness_n_per_rad -
                         vehicle.cg_position / tyres.rear_stiffness_n_per_rad);
  const SingleTrack model{vehicle, tyres, 0.001};
  constexpr double kRoadWheelRad = 0.002;
  for (const double speed_mps : {-7.0, -0.5, 0.2, 3.0, 10.0, 30.0, 45.0}) {
    SingleTrack::State state;
    drive(model, state, kRoadWheelRad, speed_mps, 60);
    // Reversing, the steered axle trails, and understeer turns into oversteer.
    const double expected_radps =
        speed_mps * kRoadWheelRad /
        (vehicle.wheelbase_m + understeer * speed_mps * std::abs(speed_mps));
    CAPTURE(speed_mps);
    CHECK(state.yaw_rate_radps == Approx(expected_radps).epsilon(0.003).scale(0));
    CHECK(state.lateral_accel_mps2 == Approx(speed_mps * expected_radps).epsilon(0.003).scale(0));
  }
}

TEST_CASE("at walking pace and full lock it follows the kinematic circle, and closes it") {
  const VehicleParameters vehicle;
  const SingleTrack model{vehicle, {}, 0.001};
  SingleTrack::State state;
  drive(model, state, 0.55, 0.5, 20);
  CHECK(state.yaw_rate_radps ==
        Approx(0.5 * std::tan(0.55) / vehicle.wheelbase_m).epsilon(0.002).scale(0));
  const auto start = state.pose.position_m();
  drive(model, state, 0.55, 0.5, 2 * std::numbers::pi / state.yaw_rate_radps);
  CHECK(std::hypot(state.pose.position_m()[0] - start[0], state.pose.position_m()[1] - start[1]) <
        0.001);
}

TEST_CASE("the pose follows a circle, sideslip and all, at any point of a leg") {
  constexpr double kStepRad = 3e-4;
  constexpr double kAheadM = 50;
  constexpr double kLeftM = -4;
  Pose pose;
  for (int step = 1; step <= 30'000; ++step) {
    pose.move(kAheadM * kStepRad, kLeftM * kStepRad, kStepRad);
    const double sine = std::sin(step * kStepRad);
    const double versine = 1 - std::cos(step * kStepRad);
    const auto [x_m, y_m] = pose.position_m();
    REQUIRE(std::hypot(x_m - (kAheadM * sine - kLeftM * versine),
                       y_m - (kAheadM * versine + kLeftM * sine)) < 1e-4);
  }
  CHECK(pose.heading_rad() == Approx(9));
}

TEST_CASE("the tyres saturate, and the car understeers at the limit") {
  const TyreParameters tyres;
  const SingleTrack model{{}, tyres, 0.001};
  SingleTrack::State state;
  drive(model, state, 0.3, 25, 30);
  CHECK(state.lateral_accel_mps2 > 0.75 * kGravityMps2);
  CHECK(state.lateral_accel_mps2 < tyres.front_grip * kGravityMps2);
  CHECK(std::abs(state.lateral_speed_mps) < 0.15 * 25);
}

TEST_CASE("a car that stops in a turn comes to rest, and steering it there moves it nowhere") {
  Bench bench{5};
  bench.turn_to(400, 2);
  bench.run(2, [&](double time_s) { bench.state.longitudinal.speed_mps = 5 - 2.5 * time_s; });
  bench.state.longitudinal.speed_mps = 0;
  bench.run(3);
  CHECK(std::abs(bench.state.chassis.yaw_rate_radps) < 1e-6);
  const double heading_rad = bench.state.chassis.pose.heading_rad();
  bench.turn_to(-400, 4);
  CHECK(std::abs(bench.state.chassis.pose.heading_rad() - heading_rad) < 0.01);
}

TEST_CASE("a run that starts in a turn starts in steady cornering") {
  const Plant plant{jeep_grand_cherokee(), 0.001};
  const Plant::State state = plant.initial_state(15, 40);
  CHECK(state.chassis.lateral_accel_mps2 > 2);
  CHECK(state.chassis.lateral_accel_mps2 == Approx(15 * state.chassis.yaw_rate_radps));
  CHECK(state.chassis.pose.position_m()[0] == 0);
}

TEST_CASE("the polynomial sine and cosine are as good as stated") {
  for (int step = -140; step <= 140; ++step) {
    const double angle_rad = step * 0.01;
    const double bound = std::abs(step) <= 70 ? 1e-8 : 1e-5;
    CHECK(std::abs(sine_cosine(angle_rad).sine - std::sin(angle_rad)) < bound);
    CHECK(std::abs(sine_cosine(angle_rad).cosine - std::cos(angle_rad)) < bound);
  }
}

TEST_CASE("the step response agrees with CommonRoad's" * doctest::test_suite("reference")) {
  const auto text = tests::read_reference_data("data/commonroad-vectors.json");
  if (!text) {
    return;
  }
  const auto vectors = nlohmann::json::parse(*text);
  const auto number = [&](const char* name) { return vectors.at("params").at(name).get<double>(); };
  const double wheelbase_m = number("lf_m") + number("lr_m");
  const VehicleParameters vehicle{.mass_kg = number("m_kg"),
                                  .yaw_inertia_kgm2 = number("Iz_kgm2"),
                                  .wheelbase_m = wheelbase_m,
                                  .cg_position = number("lf_m") / wheelbase_m};
  // Their tyres are linear, and have no lag.
  const double stiffness =
      number("mu") * number("cornering_coeff_per_rad") * vehicle.mass_kg * number("g");
  const TyreParameters tyres{.front_stiffness_n_per_rad = stiffness * (1 - vehicle.cg_position),
                             .rear_stiffness_n_per_rad = stiffness * vehicle.cg_position,
                             .front_grip = 1000,
                             .rear_grip = 1000,
                             .relaxation_length_m = 0.002,
                             .standstill_damping_ns_per_m = 0};
  const SingleTrack model{vehicle, tyres, 0.001};

  const auto& response = vectors.at("st_step");
  SingleTrack::State state;
  double time_s = 0;
  for (std::size_t index = 0; index < response.at("t").size(); ++index) {
    const auto expected = [&](const char* name) {
      return response.at(name).at(index).get<double>();
    };
    drive(model, state, 0.02, 20, expected("t") - time_s);
    time_s = expected("t");
    CAPTURE(time_s);
    CHECK(std::abs(state.yaw_rate_radps - expected("yaw_rate")) < 2e-4);
    CHECK(std::abs(state.lateral_speed_mps / 20 - expected("sideslip")) < 2e-5);
    CHECK(std::hypot(state.pose.position_m()[0] - expected("x"),
                     state.pose.position_m()[1] - expected("y")) < 0.005);
  }
}

}  // namespace
}  // namespace steertwin::models
