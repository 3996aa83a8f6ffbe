#include <doctest/doctest.h>

#include <cfenv>

#include "models/cars.hpp"
#include "tests/firmware_core/desk.hpp"

// The ULC's yaw law, as docs/firmware.md gives it.
namespace steertwin::firmware {
namespace {

using doctest::Approx;

constexpr UlcLimits kLimits{.lateral_mps2 = 4, .angular_radps2 = 1};

/// For a curvature, on a car of the plant's.
double angle_deg(const models::VehicleParameters& car, double per_m, double speed_mps) {
  const double length_m = car.wheelbase_m + 0.004 * speed_mps * std::abs(speed_mps);
  return car.steering_ratio * std::atan(per_m * length_m) * models::kDegPerRad;
}

TEST_CASE("the yaw law and its caps are the stated formulas, for each platform's car") {
  for (const auto& [platform, plant] : {std::pair{fca_wk2(), models::jeep_grand_cherokee()},
                                        std::pair{ford_u6(), models::lincoln_aviator()}}) {
    for (const float speed_mps : {-7.0F, -0.5F, 0.25F, 3.0F, 10.0F, 45.0F}) {
      YawControl yaw{platform.steering.ulc.yaw, 500};
      const VehicleData car = car_at(speed_mps);
      yaw.update(car, kLimits);
      CAPTURE(speed_mps);
      const Approx expected{angle_deg(plant.vehicle, 0.001, speed_mps)};
      CHECK(yaw.angle_deg({.turn = 0.001F, .curvature_mode = true}, car) == expected);
      CHECK(yaw.angle_deg({.turn = 0.001F * speed_mps}, car) == expected);

      const double cap_deg = angle_deg(plant.vehicle, 4 / (speed_mps * speed_mps), speed_mps);
      CHECK(yaw.max_angle_deg() == Approx(std::min(cap_deg, 500.0)));
      CHECK(yaw.angle_deg({.turn = -8}, car) == std::copysign(yaw.max_angle_deg(), -speed_mps));
      const double rate_radps =
          plant.vehicle.steering_ratio * plant.vehicle.wheelbase_m / std::abs(speed_mps);
      CHECK(yaw.max_rate_degps() == Approx(std::min(rate_radps * models::kDegPerRad, 500.0)));
    }
  }
}

TEST_CASE(
    "at rest the gear says which way a yaw rate steers, and no speed turns a curvature round") {
  YawControl yaw{{}, 500};
  CHECK((yaw.max_angle_deg() == 0 && yaw.max_rate_degps() == 0));  // until it knows the speed
  yaw.update(car_at(0), kLimits);
  CHECK(yaw.angle_deg({.turn = 0.01F}, car_at(0, Gear::drive)) > 0);
  CHECK(yaw.angle_deg({.turn = 0.01F}, car_at(0, Gear::reverse)) < 0);
  CHECK(yaw.angle_deg({.turn = 0.01F, .curvature_mode = true}, car_at(-30)) > 0);

  // A servo that is given no rate would take its default.
  yaw.update(car_at(80), {.lateral_mps2 = 1, .angular_radps2 = 0.05F});
  CHECK((encode(UlcReport{.max_rate_degps = yaw.max_rate_degps()}).payload >> 56U) == 1);
}

TEST_CASE("the trim learns an offset of the wheel, slowly, within bounds, and only on the move") {
  const auto trim_deg = [](float speed_mps, int offset_deg, int cycles) {
    VehicleData car = car_at(speed_mps);
    car.steering_angle_decideg = static_cast<std::int16_t>(10 * offset_deg);
    YawControl yaw{{}, 500};
    for (int cycle = 0; cycle < cycles; ++cycle) {
      yaw.update(car, kLimits);
    }
    return yaw.angle_deg({.curvature_mode = true}, car);
  };
  CHECK(trim_deg(3, 10, 500) == Approx(10).epsilon(0.001));
  CHECK(trim_deg(3, 10, 45) == Approx(6.3).epsilon(0.03));  // its time constant and the yaw's lag
  CHECK(trim_deg(3, 90, 500) == Approx(20).epsilon(0.001));
  CHECK(trim_deg(2, 10, 500) == 0);
}

TEST_CASE("on a straight road the trim dies away without sinking into subnormal numbers") {
  YawControl yaw{{}, 500};
  VehicleData car = car_at(10);
  car.steering_angle_decideg = 100;
  yaw.update(car, kLimits);
  std::feclearexcept(FE_UNDERFLOW);
  for (int cycle = 0; cycle < 5000; ++cycle) {
    yaw.update(car_at(10), kLimits);
  }
  CHECK(std::fetestexcept(FE_UNDERFLOW) == 0);
}

}  // namespace
}  // namespace steertwin::firmware
