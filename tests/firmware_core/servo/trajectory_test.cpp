#include "firmware_core/servo/trajectory.hpp"

#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>
#include <random>

namespace steertwin::firmware {
namespace {

TEST_CASE("from rest it arrives without overshoot, and stays") {
  for (const float travel_deg : {0.1F, 5.0F, 90.0F, 1040.0F}) {
    for (const float rate_degps : {4.0F, 500.0F, 1000.0F}) {
      Trajectory trajectory{{}};
      trajectory.restart(-520, 0);
      const float target_deg = travel_deg - 520;
      Trajectory::Point point;
      float furthest_deg = -520;
      for (int tick = 0; tick < static_cast<int>(1010 * travel_deg / rate_degps) + 1000; ++tick) {
        point = trajectory.step(target_deg, rate_degps);
        furthest_deg = std::max(furthest_deg, point.angle_deg);
      }
      CAPTURE(travel_deg);
      CAPTURE(rate_degps);
      CHECK(furthest_deg < target_deg + 0.01F);
      CHECK(std::abs(point.angle_deg - target_deg) < 0.01F);
      CHECK(std::abs(point.rate_degps) < 0.01F);
    }
  }
}

TEST_CASE("whatever the targets, it keeps to its limits") {
  const Trajectory::Config config;
  Trajectory trajectory{config};
  std::mt19937 random{1};
  std::uniform_real_distribution<float> angles_deg{-520, 520};
  float target_deg = 0;
  float fastest_degps = 0;
  float hardest_degps2 = 0;
  for (int tick = 0; tick < 100'000; ++tick) {
    target_deg = random() % 200 == 0 ? angles_deg(random) : target_deg;
    const Trajectory::Point point = trajectory.step(target_deg, 600);
    fastest_degps = std::max(fastest_degps, std::abs(point.rate_degps));
    hardest_degps2 = std::max(hardest_degps2, std::abs(point.accel_degps2));
  }
  CHECK(fastest_degps == doctest::Approx(600).epsilon(1e-4));
  CHECK(hardest_degps2 == doctest::Approx(config.max_accel_degps2).epsilon(1e-3));
}

TEST_CASE("restarted on a moving wheel, it carries on from there") {
  Trajectory trajectory{{}};
  trajectory.restart(10, 200);
  const Trajectory::Point point = trajectory.step(500, 200);
  CHECK(point.angle_deg == doctest::Approx(10.2));
  CHECK(point.rate_degps == doctest::Approx(200));
}

TEST_CASE("each term of a point is the derivative of the one before") {
  Trajectory trajectory{{}};
  Trajectory::Point before = trajectory.step(300, 500);
  for (int tick = 0; tick < 150; ++tick) {
    const Trajectory::Point point = trajectory.step(300, 500);
    const auto per_s = [&](float Trajectory::Point::*term) {
      return doctest::Approx((point.*term - before.*term) * 1000).epsilon(0.01).scale(1e4);
    };
    REQUIRE(point.jerk_degps3 == per_s(&Trajectory::Point::accel_degps2));
    REQUIRE(point.snap_degps4 == per_s(&Trajectory::Point::jerk_degps3));
    before = point;
  }
}

TEST_CASE("a shift moves the whole plan, and sets nothing in motion") {
  Trajectory trajectory{{}};
  trajectory.shift(7);
  const Trajectory::Point point = trajectory.step(7, 500);
  CHECK(point.angle_deg == doctest::Approx(7));
  CHECK(point.rate_degps == 0);
}

TEST_CASE("it speeds up less hard the faster it goes, and not at all once that fade is complete") {
  for (const float rate_degps : {0.5F, 200.0F}) {
    Trajectory trajectory{{.max_accel_degps2 = 1000, .accel_fade_per_s = 2000 / rate_degps}};
    trajectory.restart(0, rate_degps);
    CHECK(trajectory.step(500, 2 * rate_degps).accel_degps2 == 0);
  }
}

TEST_CASE("it brakes at the full limit, however fast it goes") {
  Trajectory trajectory{{.max_accel_degps2 = 100, .smoothing_ms = 0.001F}};
  trajectory.restart(0, 20);
  CHECK(trajectory.step(-500, 500).accel_degps2 == doctest::Approx(-100).epsilon(0.002));
}

}  // namespace
}  // namespace steertwin::firmware
