#include "firmware_core/servo/angle_servo.hpp"

#include <doctest/doctest.h>

#include "tests/firmware_core/desk.hpp"
#include "tests/models/bench.hpp"

namespace steertwin::firmware {
namespace {

/// The servo and the plant, with no noise, no bus and no supervisor.
struct Loop {
  explicit Loop(double speed_mps) : bench{speed_mps} {}

  /// With no demand it stands by.
  void tick(const AngleServo::Demand* demand = nullptr) {
    past_deg.push(static_cast<float>(bench.angle_deg()));
    const int age_ms = ticks++ % 10;
    sample_deg = age_ms == 0 ? std::round(10 * past_deg.at_age(4)) / 10 : sample_deg;
    const auto torque_nm = static_cast<float>(bench.torque_nm());
    servo.observe({.column_torque_nm = std::clamp(torque_nm, -8.0F, 8.0F),
                   .epas_input_nm = shown_nm,
                   .angle_deg = sample_deg,
                   .speed_mps = static_cast<float>(bench.state.speed_mps()),
                   .yaw_rate_radps = static_cast<float>(bench.state.chassis.yaw_rate_radps),
                   .sample_interval_ms = age_ms == 0 ? 10.0F : 0.0F,
                   .sample_age_ms = static_cast<float>(age_ms)});
    if (demand == nullptr) {
      servo.stand_by();
    }
    shown_nm = demand == nullptr ? torque_nm : limit(servo.steer(*demand), 7.5F);
    bench.inputs.spoofed = bench.plant.parameters().sensor.volts(shown_nm, {});
    bench.plant.step(bench.state, bench.inputs);
  }

  models::Bench bench;
  AngleServo servo{{}};
  History<float, 5> past_deg;
  float sample_deg = 0;
  float shown_nm = 0;
  int ticks = 0;
};

TEST_CASE("the wheel follows the planned motion, and not only its end") {
  for (const double speed_mps : {0.0, 3.0, 10.0}) {
    Loop loop{speed_mps};
    Trajectory plan{{}};
    const AngleServo::Demand demand{.angle_deg = 100, .max_rate_degps = 250};
    double worst_deg = 0;
    for (int tick = 0; tick < 900; ++tick) {
      loop.tick(&demand);
      const float planned_deg = plan.step(demand.angle_deg, demand.max_rate_degps).angle_deg;
      worst_deg = std::max(worst_deg, std::abs(loop.bench.angle_deg() - planned_deg));
    }
    CHECK(worst_deg < (speed_mps == 0 ? 0.6 : 0.4));
  }
}

TEST_CASE("taking over a wheel that the driver holds in a bend does not move it") {
  Loop loop{15};
  for (int tick = 0; tick < 3000; ++tick) {
    loop.bench.inputs.driver.torque_nm = std::min(0.003 * tick, 2.0);
    loop.tick();
  }
  const double held_deg = loop.bench.angle_deg();
  const AngleServo::Demand demand{static_cast<float>(held_deg), 500, true};
  double worst_deg = 0;
  for (int tick = 0; tick < 500; ++tick) {
    loop.tick(&demand);
    worst_deg = std::max(worst_deg, std::abs(loop.bench.angle_deg() - held_deg));
  }
  CHECK(worst_deg < 0.1);
}

TEST_CASE("a hand that leans on the wheel twists the bar, and leaves the car's path alone") {
  Loop loop{10};
  const AngleServo::Demand demand{0, 500};
  for (int tick = 0; tick < 1000; ++tick) {
    loop.bench.inputs.driver.torque_nm = std::min(0.006 * tick, 3.0);
    loop.tick(&demand);
    REQUIRE(std::abs(loop.bench.state.column.pinion.angle_rad) * models::kDegPerRad < 0.1);
  }
  CHECK(loop.bench.angle_deg() == doctest::Approx(1.5).epsilon(0.05));
}

TEST_CASE("the wheel's swing after a flick is damped within 0.4 s") {
  Loop loop{10};
  const AngleServo::Demand demand{0, 500};
  for (int tick = 0; tick < 1000; ++tick) {
    loop.bench.inputs.driver.torque_nm = tick < 30 ? 2 : 0;
    loop.tick(&demand);
    REQUIRE((tick < 400 || std::abs(loop.bench.torque_nm()) < 0.4));
  }
}

TEST_CASE("with a saturated sensor it only carries the tyres, until the wheel's swing is over") {
  AngleServo servo{{}};
  const auto heeds_demand = [&servo](float torque_nm) {
    servo.observe({.column_torque_nm = torque_nm, .speed_mps = 10});
    AngleServo other = servo;
    return servo.steer({0, 500}) != other.steer({90, 500});
  };
  CHECK(heeds_demand(0));
  CHECK_FALSE(heeds_demand(SteeringCalibration{}.sensor_range_nm));
  int blind_ms = 0;
  while (!heeds_demand(0) && blind_ms < 1000) {
    ++blind_ms;
  }
  // On the torsion bar, the wheel swings once in 117 ms.
  CHECK((blind_ms > 117 / 2 && blind_ms < 117));
}

TEST_CASE("started or restarted in a bend, it carries the tyres' load from the first tick") {
  const AngleServo::Measurements bend{.angle_deg = 30, .speed_mps = 15};
  AngleServo fresh{{}};
  AngleServo restarted{{}};
  restarted.observe({.angle_deg = -100, .speed_mps = 15});
  restarted.restart();
  models::Bench bench{15};
  bench.state = bench.plant.initial_state(15, 30);
  bench.run(0.001);
  for (AngleServo* servo : {&fresh, &restarted}) {
    servo->observe(bend);
    const SteeringCalibration car;
    const float assist_nm = car.assist_for(servo->steer({30, 500}), car.boost_gain_at(15));
    CHECK(assist_nm == doctest::Approx(-bench.state.tyre_torque_nm).epsilon(0.05));
  }
}

TEST_CASE("in a slide, the load that it carries follows the measured yaw rate") {
  const auto shown_nm = [](float yaw_rate_radps) {
    AngleServo servo{{}};
    for (int tick = 0; tick < 100; ++tick) {
      // A saturated sensor leaves nothing else in its output.
      servo.observe({.column_torque_nm = tick == 99 ? 8.0F : 0.0F,
                     .speed_mps = 20,
                     .yaw_rate_radps = yaw_rate_radps,
                     .sample_interval_ms = 1});
      servo.stand_by();
    }
    return servo.steer({0, 500});
  };
  CHECK(shown_nm(0.5F) < shown_nm(0) - 0.5F);
}

TEST_CASE("the plan gives way above 6 Nm, and not below") {
  const auto yields_to = [](float torque_nm) {
    AngleServo::Config unyielding;
    unyielding.yield_degps_per_nm = 0;
    std::array servos{AngleServo{{}}, AngleServo{unyielding}};
    std::array<float, 2> shown_nm{};
    for (std::size_t index = 0; index < servos.size(); ++index) {
      servos[index].observe({.column_torque_nm = torque_nm});
      servos[index].steer({0, 500});
      shown_nm[index] = servos[index].steer({0, 500});
    }
    return shown_nm[0] != shown_nm[1];
  };
  CHECK((yields_to(6.1F) && yields_to(-6.1F) && !yields_to(5.9F)));
}

TEST_CASE("the servo starts from where the wheel is, after torque mode or a gap in the samples") {
  // Told to stay there, it has no way to go, and so SVEL makes no difference.
  const auto shown_nm = [](bool silent, double svel_degps) {
    SteeringDesk desk;
    desk.run(1);
    desk.stream("SteeringCommand", {{"CMD_TYPE", 1}, {"EN", silent ? 0 : 1}});
    desk.car_silent = silent;
    desk.car.steering_angle_decideg = 100;
    desk.run(999);
    desk.car_silent = false;
    desk.run(1);
    desk.stream("SteeringCommand", {{"SCMD", 10}, {"SVEL", svel_degps}, {"EN", 1}});
    desk.run(30);
    CHECK(desk.pins().relay_closed);
    return torque_signal::torque_nm(desk.pins().dac);
  };
  for (const bool silent : {false, true}) {
    CHECK(std::abs(shown_nm(silent, 8) - shown_nm(silent, 1000)) < 0.1F);
  }
}

}  // namespace
}  // namespace steertwin::firmware
