#include <doctest/doctest.h>

#include <random>

#include "models/cars.hpp"
#include "tests/firmware_core/desk.hpp"

// The ULC's speed law, as docs/firmware.md gives it.
namespace steertwin::firmware {
namespace {

using doctest::Approx;

constexpr UlcLimits kLimits{.accel_mps2 = 2, .decel_mps2 = 3};

/// Steps the law for a car that is always where the reference was.
struct Follower {
  explicit Follower(float speed_mps, Gear gear = Gear::drive) : car{car_at(speed_mps, gear)} {
    law.stand_by(car);
  }
  SpeedControl::Pedals step(float target_mps) {
    drive(car, car.gear, law.reference_mps());
    return law.step(target_mps, kLimits, car);
  }

  SpeedControl law{{}};
  VehicleData car;
};

TEST_CASE("the speed reference lands on its target, within the limits of acceleration and jerk") {
  for (const auto& [from_mps, to_mps] : {std::pair{0.0F, 8.0F}, {20.0F, 10.0F}, {0.0F, -5.0F}}) {
    Follower follower{from_mps, to_mps < 0 ? Gear::reverse : Gear::drive};
    const SpeedControl& law = follower.law;
    float hardest_mps2 = 0;
    for (int cycle = 0; cycle < 300; ++cycle) {
      const float before_mps = law.reference_mps();
      const float before_mps2 = law.reference_mps2();
      follower.step(to_mps);
      const float remaining_mps = std::abs(to_mps - law.reference_mps());
      REQUIRE(remaining_mps <= std::abs(to_mps - before_mps));
      REQUIRE(law.reference_mps() - before_mps == Approx(law.reference_mps2() * 0.02F));
      REQUIRE((std::abs(law.reference_mps2() - before_mps2) < 0.1001F || remaining_mps == 0));
      REQUIRE(law.tight() == (remaining_mps <= 0.1F));
      hardest_mps2 = std::max(hardest_mps2, std::abs(law.reference_mps2()));
    }
    CHECK((law.reference_mps() == to_mps && law.reference_mps2() == 0));
    CHECK(hardest_mps2 == (from_mps == 0 ? kLimits.accel_mps2 : kLimits.decel_mps2));
  }
}

TEST_CASE("tracking stays tight until the target is 0.5 m/s off, and not through a stand-by") {
  for (const float jump_mps : {0.45F, 0.55F}) {
    Follower follower{10};
    follower.step(10);
    follower.step(10 + jump_mps);
    CHECK(follower.law.tight() == (jump_mps < 0.5F));
    follower.law.stand_by(follower.car);
    CHECK((!follower.law.tight() && follower.law.reference_mps2() == 0));
  }
}

TEST_CASE("tracking is tight from just 0.1 m/s off the target") {
  SpeedControl law{{}};
  law.step(0.1F, {}, car_at(0));  // with no acceleration allowed, the reference stands
  CHECK(law.tight());
}

TEST_CASE("the reference waits for a car that cannot keep up") {
  SpeedControl law{{}};
  for (int cycle = 0; cycle < 500; ++cycle) {
    law.step(20, kLimits, car_at(0));
  }
  CHECK(law.reference_mps() < 1.2F);

  // One that is only a little behind does not hold it up.
  law.stand_by(car_at(10));
  law.step(20, kLimits, car_at(9.8F));
  CHECK(law.reference_mps() > 10);
}

TEST_CASE("at rest it holds the brake, harder on a grade either way") {
  for (const float grade_mps2 : {-0.6F, 0.0F, 0.6F}) {
    Follower follower{0};
    follower.car[CarSignal::accel_forward] = grade_mps2;
    const SpeedControl::Pedals pedals = follower.step(0);
    CHECK(pedals.throttle == 0);
    CHECK(pedals.decel_mps2 == Approx(1.5F + std::abs(grade_mps2)));
  }
}

TEST_CASE("a car that still creeps when the reference has stopped is braked, though not yet held") {
  for (const float speed_mps : {0.03F, -0.03F}) {
    const float decel_mps2 = SpeedControl{{}}.step(0, kLimits, car_at(speed_mps)).decel_mps2;
    CHECK((decel_mps2 > 0.4F && decel_mps2 < 0.6F));  // of which 0.37 only offsets the creep

    VehicleData downhill = car_at(speed_mps);
    downhill[CarSignal::accel_forward] = speed_mps < 0 ? 0.5F : -0.5F;
    CHECK(SpeedControl{{}}.step(0, kLimits, downhill).decel_mps2 == Approx(decel_mps2 + 0.5F));
  }
}

TEST_CASE("a car that is held while the reference has yet to stop is not taken to have arrived") {
  Follower follower{1};
  CHECK(follower.law.step(0, kLimits, car_at(0)).decel_mps2 == 0);
}

TEST_CASE("LIN_DECEL bounds the reference down to a standstill") {
  Follower follower{1};
  for (int cycle = 0; cycle < 100; ++cycle) {
    drive(follower.car, Gear::drive, follower.law.reference_mps());
    follower.law.step(0, {.accel_mps2 = 3, .decel_mps2 = 0.3F}, follower.car);
    REQUIRE(follower.law.reference_mps2() >= -0.3F);
  }
}

TEST_CASE("LIN_ACCEL bounds the reference from a standstill, whatever jerk it may use") {
  SpeedControl law{{.jerk_mps3 = 100}};
  for (int cycle = 0; cycle < 50; ++cycle) {
    law.step(1, {.accel_mps2 = 0.3F, .decel_mps2 = 3}, car_at(law.reference_mps()));
    REQUIRE(law.reference_mps2() == 0.3F);
  }
}

TEST_CASE("a reference that is given its own value as the target stops there") {
  Follower follower{10};
  for (int cycle = 0; cycle < 20; ++cycle) {
    follower.step(20);
  }
  const float reached_mps = follower.law.reference_mps();
  follower.step(reached_mps);
  CHECK(follower.law.reference_mps() == reached_mps);
}

TEST_CASE("the lag that it allows for is the brakes' while it brakes, however gently") {
  const auto pedals_with = [](float brake_lag_s, float target_mps) {
    SpeedControl law{{.brake_lag_s = brake_lag_s}};
    law.stand_by(car_at(10));
    SpeedControl::Pedals pedals;
    for (int cycle = 0; cycle < 30; ++cycle) {
      pedals = law.step(target_mps, {.accel_mps2 = 0.7F, .decel_mps2 = 0.7F},
                        car_at(law.reference_mps()));
    }
    return std::pair{pedals.throttle, pedals.decel_mps2};
  };
  CHECK(pedals_with(0.1F, 20) == pedals_with(0.3F, 20));
  CHECK(pedals_with(0.1F, 0).second > pedals_with(0.3F, 0).second);
}

TEST_CASE("until the reference has left a standstill, the gear says which way is uphill") {
  for (const float way : {1.0F, -1.0F}) {
    VehicleData car = car_at(0, way > 0 ? Gear::drive : Gear::reverse);
    car[CarSignal::accel_forward] = way;
    CHECK(SpeedControl{{}}.step(way, {}, car).throttle > 0);
  }
}

TEST_CASE("it gives no throttle unless the car is in a gear that goes the wanted way") {
  const auto throttle = [](float speed_mps, Gear gear, Gear selected) {
    Follower follower{speed_mps, gear};
    follower.car.selected_gear = selected;
    return follower.law.step(speed_mps, kLimits, follower.car).throttle;
  };
  CHECK(throttle(5, Gear::low, Gear::low) > 0);
  CHECK(throttle(-5, Gear::reverse, Gear::reverse) > 0);
  CHECK(throttle(5, Gear::drive, Gear::low) == 0);
  CHECK(throttle(-5, Gear::drive, Gear::drive) == 0);
  for (const Gear gear : {Gear::park, Gear::reverse, Gear::neutral}) {
    CHECK(throttle(5, gear, gear) == 0);
  }
}

/// The acceleration that it asks for, beyond what a law with no past would, at just 10 m/s.
float learnt_mps2(SpeedControl law) {
  const float fresh = Follower{10}.step(10).throttle;
  return (law.step(10, kLimits, car_at(10)).throttle - fresh) *
         SpeedControl::Config{}.max_accel_mps2;
}

void hold_for(SpeedControl& law, int cycles, const VehicleData& car,
              const UlcLimits& limits = kLimits) {
  for (int cycle = 0; cycle < cycles; ++cycle) {
    law.step(10, limits, car);
  }
}

float learnt_from(const VehicleData& car, int cycles, const UlcLimits& limits = kLimits) {
  SpeedControl law = Follower{10}.law;
  hold_for(law, cycles, car, limits);
  return learnt_mps2(law);
}

VehicleData gaining(VehicleData car, float accel_mps2) {
  car[CarSignal::accel_forward] = car[CarSignal::accel_over_ground] = accel_mps2;
  return car;
}

TEST_CASE("it makes up for a load that stalls the car short of its target, up to 0.4 m/s^2") {
  const UlcLimits gentle{.accel_mps2 = 0.2F};
  CHECK(learnt_from(gaining(car_at(9.8F), 0.09F), 2000, gentle) == Approx(0.4F).epsilon(0.01));
  CHECK(learnt_from(gaining(car_at(9.8F), 0.11F), 2000, gentle) == 0);
  CHECK(learnt_from(car_at(9.6F), 2000) == Approx(0.4F).epsilon(0.01));

  SpeedControl waiting = Follower{10}.law;
  for (int cycle = 0; cycle < 50; ++cycle) {
    waiting.step(20, kLimits, car_at(9.6F));  // short of the target, the reference waits instead
  }
  CHECK(learnt_mps2(waiting) == 0);
}

TEST_CASE("else it integrates only near the reference and within its limits, or to unwind") {
  CHECK(learnt_from(car_at(9.8F), 50) == Approx(0.2F * SpeedControl::Config{}.integral_per_s2));
  CHECK(learnt_from(car_at(9.8F), 2000) < 1.5F);
  CHECK(learnt_from(gaining(car_at(9.6F), 0.6F), 50) == 0);
  CHECK(learnt_from(gaining(car_at(9.8F), 0.2F), 50, {.accel_mps2 = 0.2F}) == 0);
  VehicleData on_a_wall = car_at(9.8F);
  on_a_wall[CarSignal::accel_forward] = 9;
  CHECK(learnt_from(on_a_wall, 50) == 0);
  CHECK(Follower{10}.law.step(10, kLimits, on_a_wall).throttle == 1);

  SpeedControl law = Follower{10}.law;
  hold_for(law, 100, car_at(9.8F));
  SpeedControl stood_by = law;
  stood_by.stand_by(car_at(10));
  CHECK(learnt_mps2(stood_by) == 0);
  hold_for(law, 100, gaining(car_at(11), -1.5F));
  CHECK(std::abs(learnt_mps2(law)) < 0.02F);
}

TEST_CASE("after a stop or a stand-by, it moves off just as it does when new") {
  const auto moving_off = [](SpeedControl law) {
    law.step(5, kLimits, car_at(0));
    return law.step(5, kLimits, car_at(0)).decel_mps2;
  };
  const SpeedControl fresh{{}};
  CHECK((!fresh.tight() && fresh.reference_mps() == 0 && fresh.reference_mps2() == 0));

  Follower follower{10};
  hold_for(follower.law, 100, car_at(9.8F));
  for (int cycle = 0; cycle < 500; ++cycle) {
    follower.step(0);
  }
  CHECK(moving_off(follower.law) == Approx(moving_off(fresh)).epsilon(0.001));
  follower.law.stand_by(car_at(0));
  CHECK(moving_off(follower.law) == moving_off(fresh));
}

TEST_CASE("in reverse it does just what it does forward") {
  std::mt19937 random{1};
  SpeedControl forward{{}};
  SpeedControl backward{{}};
  for (int leg = 0; leg < 300; ++leg) {
    const float target_mps = random() % 2 == 0 ? 0.0F : 0.3F * static_cast<float>(random() % 5);
    // At times the car rolls the wrong way.
    const float speed_mps =
        std::array{-0.2F, -0.003F, 0.0F, 0.0F, 0.003F, 0.1F, 0.8F}[random() % 7];
    VehicleData ahead = car_at(speed_mps);
    VehicleData astern = car_at(-speed_mps, Gear::reverse);
    ahead[CarSignal::accel_forward] = static_cast<float>(random() % 3) - 1;
    astern[CarSignal::accel_forward] = -ahead[CarSignal::accel_forward];
    for (int cycle = 0; cycle < 30; ++cycle) {
      const SpeedControl::Pedals one = forward.step(target_mps, kLimits, ahead);
      const SpeedControl::Pedals other = backward.step(-target_mps, kLimits, astern);
      CAPTURE(leg);
      REQUIRE(one.throttle == Approx(other.throttle));
      REQUIRE(one.decel_mps2 == Approx(other.decel_mps2));
    }
  }
}

/// The law drives the plant's engine and brakes, from a steady speed on a grade.
struct Road {
  Road(const SpeedControl::Config& config, const models::Plant::Parameters& car, float speed_mps,
       double grade = 0)
      : law{config},
        model{car.longitudinal, car.vehicle, 0.9, 0.001},
        state{models::Plant{car, 0.001}
                  .initial_state(speed_mps, 0,
                                 speed_mps < 0 ? models::Gear::reverse : models::Gear::drive)
                  .longitudinal},
        inputs{.grade_sine = grade, .hold_speed = false},
        sample{car_at(speed_mps, speed_mps < 0 ? Gear::reverse : Gear::drive)} {
    law.stand_by(sample);
  }

  /// Returns how far the car ever is from the reference.
  double run(float target_mps, const UlcLimits& limits, int cycles) {
    double furthest_mps = 0;
    for (int cycle = 0; cycle < cycles; ++cycle) {
      drive(sample, sample.gear, static_cast<float>(state.speed_mps));
      sample[CarSignal::accel_over_ground] = static_cast<float>(state.accel_mps2);
      sample[CarSignal::accel_forward] =
          static_cast<float>(state.accel_mps2 + 9.81 * inputs.grade_sine);
      const SpeedControl::Pedals pedals = law.step(target_mps, limits, sample);
      inputs.throttle = pedals.throttle;
      inputs.decel_request_mps2 = pedals.decel_mps2;
      for (int step = 0; step < 20; ++step) {
        model.step(state, inputs, 0);
      }
      furthest_mps = std::max(furthest_mps, std::abs(state.speed_mps - law.reference_mps()));
    }
    return furthest_mps;
  }

  SpeedControl law;
  models::Longitudinal model;
  models::Longitudinal::State state;
  models::Longitudinal::Inputs inputs;
  VehicleData sample;
};

TEST_CASE("with no feedback, the map of the car alone gives the acceleration that is asked for") {
  for (const auto& [platform, car] : {std::pair{fca_wk2(), models::jeep_grand_cherokee()},
                                      std::pair{ford_u6(), models::lincoln_aviator()}}) {
    SpeedControl::Config config = platform.steering.ulc.speed;
    config.gain_per_s = 0;
    config.integral_per_s2 = 0;
    for (const float speed_mps : {-3.0F, 1.5F, 3.0F, 6.0F, 12.0F, 23.0F, 35.0F}) {
      for (const float accel_mps2 : {-1.0F, 0.0F, 0.8F}) {
        const float forward_mps2 = speed_mps < 0 ? -accel_mps2 : accel_mps2;
        Road road{config, car, speed_mps};
        road.run(speed_mps + forward_mps2 * 1.4F, {.accel_mps2 = 0.8F, .decel_mps2 = 1}, 50);
        INFO(speed_mps, " m/s, ", accel_mps2, " m/s^2");
        CHECK(std::abs(road.state.accel_mps2 - forward_mps2) < 0.05 + 0.2 * std::abs(accel_mps2));
      }
    }
  }
}

}  // namespace
}  // namespace steertwin::firmware
