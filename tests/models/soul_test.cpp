#include <doctest/doctest.h>

#include "tests/models/bench.hpp"

namespace steertwin::models {
namespace {

using doctest::Approx;

constexpr ChannelVolts kAtRest{2.42, 2.39};

EpasFault fault_after(const ChannelVolts& spoofed, double duration_s) {
  Bench bench{10, kia_soul()};
  bench.run(0.01);
  bench.inputs.spoofed = spoofed;
  bench.run(duration_s);
  return bench.state.epas_monitor.fault;
}

TEST_CASE("the Soul's sensor follows OSCC's curves, and the EPAS reads them back") {
  const TorqueSensor sensor = kia_soul().sensor;
  const ChannelVolts volts = sensor.volts(10 * 0.6, {});
  CHECK(volts[0] == Approx(2.42 + 1.45));
  CHECK(volts[1] == Approx(2.39 - 1.35));
  CHECK(sensor.torque_nm(volts) == Approx(6));
  CHECK(sensor.torque_nm(kAtRest) == Approx(0));
}

TEST_CASE("the Soul's EPAS latches a fault just past each of its limits") {
  CHECK(fault_after({2.42 + 2.29, 2.39 - 2.2}, 0.1) == EpasFault::none);
  CHECK(fault_after({2.42 + 2.31, 2.39 - 2.2}, 0.001) == EpasFault::jump);
  CHECK(fault_after({2.42, 2.39 + 0.74}, 0.1) == EpasFault::none);
  CHECK(fault_after({2.42, 2.39 + 0.76}, 0.010) == EpasFault::none);
  CHECK(fault_after({2.42, 2.39 + 0.76}, 0.011) == EpasFault::implausible_pair);
}

TEST_CASE("after a fault, a sound signal gets no assist from the Soul, and does from the Jeep") {
  const auto assist_nm = [](const Plant::Parameters& car) {
    Bench bench{10, car};
    bench.inputs.spoofed = ChannelVolts{0, 0};
    bench.run(0.1);
    bench.inputs.spoofed.reset();
    bench.turn_to(30, 1);
    return bench.state.epas.assist_nm;
  };
  CHECK(assist_nm(kia_soul()) == 0);
  CHECK(assist_nm(jeep_grand_cherokee()) > 1);
}

TEST_CASE("a released wheel returns on the Soul, and comes to rest") {
  for (const double speed_mps : {5.0, 15.0, 30.0}) {
    Bench bench{speed_mps, kia_soul()};
    const double start_deg = 1200 / speed_mps;
    bench.turn_to(start_deg, 2);
    bench.inputs.driver.grip = 0;
    bench.run(20);
    CAPTURE(speed_mps);
    CHECK(std::abs(bench.angle_deg()) < start_deg / 3);
    CHECK(std::abs(bench.state.column.wheel.rate_radps) < 0.01);
  }
}

}  // namespace
}  // namespace steertwin::models
