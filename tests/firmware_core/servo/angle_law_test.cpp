#include <doctest/doctest.h>

#include "tests/firmware_core/desk.hpp"

namespace steertwin::firmware {
namespace {

class FixedLaw final : public AngleLaw {
 public:
  float steer(const AngleServo::Measurements& measured, const AngleServo::Demand& demand) override {
    seen.push_back(measured);
    last_demand = demand;
    return torque_nm;
  }

  float torque_nm = 0;
  std::vector<AngleServo::Measurements> seen;
  AngleServo::Demand last_demand;
};

struct LawDesk : Desk {
  explicit LawDesk(const SteeringModule::Config& config = fca_wk2().steering)
      : Desk{fca_wk2().steering.telemetry.make,
             [this]() -> const ModuleOutputs& { return module.tick(inputs, &law); }},
        module{config, fca_wk2().kit} {
    inputs = SteeringDesk{}.inputs;
    car = SteeringDesk{}.car;
  }

  FixedLaw law;
  SteeringModule module;
};

TEST_CASE("a delayed command starts from the wheel after each pause in steering to an angle") {
  SteeringModule::Config config = fca_wk2().steering;
  config.wheel.delay.delay_ms = 100;
  LawDesk desk{config};
  desk.car.steering_angle_decideg = 125;
  for (const double torque_mode : {0, 1, 0}) {
    desk.stream("SteeringCommand", {{"EN", torque_mode}, {"CMD_TYPE", torque_mode}});
    desk.run(40);
    desk.stream("SteeringCommand", {{"EN", 1}, {"SCMD", 30}});
    desk.run(60);
    CHECK(desk.law.last_demand.angle_deg == doctest::Approx(12.5));
    desk.run(100);
    CHECK(desk.law.last_demand.angle_deg == doctest::Approx(30));
  }
}

TEST_CASE("a law is asked only while the module steers to an angle") {
  LawDesk desk;
  desk.car.steering_angle_decideg = 125;
  desk.stream("SteeringCommand", {{"SCMD", 30}});
  desk.run(50);
  desk.stream("SteeringCommand", {{"EN", 1}, {"CMD_TYPE", 1}});
  desk.run(50);
  CHECK(desk.law.seen.empty());

  desk.stream("SteeringCommand", {{"EN", 1}, {"SCMD", 3000}, {"SVEL", 100}, {"IGNORE", 1}});
  desk.run(50);
  REQUIRE(desk.law.seen.size() == 50);
  CHECK(desk.law.seen.back().angle_deg == doctest::Approx(12.5));
  CHECK(desk.law.last_demand.angle_deg == fca_wk2().steering.max_angle_deg);
  CHECK(desk.law.last_demand.max_rate_degps == 100);
  CHECK(desk.law.last_demand.resist_driver);

  desk.stop("SteeringCommand");
  desk.run(120);
  desk.law.seen.clear();
  desk.run(50);
  CHECK(desk.law.seen.empty());
}

TEST_CASE("a law's torque is limited in size and in slew") {
  LawDesk desk;
  desk.law.torque_nm = -1e30F;
  desk.stream("SteeringCommand", {{"EN", 1}});
  desk.run(200);
  CHECK(desk.law.seen.at(1).epas_input_nm > -7);
  CHECK(desk.law.seen.back().epas_input_nm == doctest::Approx(-7.5).epsilon(0.002));
}

}  // namespace
}  // namespace steertwin::firmware
