#include <doctest/doctest.h>

#include <algorithm>
#include <array>
#include <vector>

#include "tests/models/bench.hpp"

namespace steertwin::models {
namespace {

/// The angle every 10 ms, as a hand weaves the wheel through reversals and sticking.
std::vector<double> weave_deg(double speed_mps, double step_s) {
  Bench bench{speed_mps, jeep_grand_cherokee(), step_s};
  std::vector<double> angles_deg;
  for (int sample = 0; sample < 400; ++sample) {
    bench.run(0.01, [&](double time_s) {
      bench.inputs.driver.torque_nm = 2 * std::sin(3 * (sample * 0.01 + time_s));
    });
    angles_deg.push_back(bench.angle_deg());
  }
  return angles_deg;
}

double largest_difference(const std::vector<double>& first, const std::vector<double>& second) {
  double largest = 0;
  for (std::size_t index = 0; index < first.size(); ++index) {
    largest = std::max(largest, std::abs(first[index] - second[index]));
  }
  return largest;
}

TEST_CASE("the 1 ms step converges on one a hundred times finer") {
  // Summed, because any one error also hangs on where in a step the rack happens to stick.
  double total_error_deg = 0;
  double total_error_at_quarter_step_deg = 0;
  for (const double speed_mps : {-3.0, 0.0, 3.0, 15.0, 30.0}) {
    CAPTURE(speed_mps);
    const std::vector<double> fine = weave_deg(speed_mps, 1e-5);
    const double error_deg = largest_difference(weave_deg(speed_mps, 1e-3), fine);
    CHECK(std::ranges::max(fine) > 10);
    CHECK(error_deg < 0.1);  // the resolution of the reported angle
    total_error_deg += error_deg;
    total_error_at_quarter_step_deg += largest_difference(weave_deg(speed_mps, 2.5e-4), fine);
  }
  MESSAGE("summed error: ", total_error_deg, " deg");
  CHECK(total_error_at_quarter_step_deg < total_error_deg / 3);
}

TEST_CASE("friction sticks: a light hand moves the rack not at all, and a firmer one does") {
  Bench bench{10};
  bench.run(2, [&](double time_s) { bench.inputs.driver.torque_nm = 0.15 * time_s; });
  bench.run(10);
  CHECK(bench.torque_nm() > 0.2);
  CHECK(bench.state.column.pinion.angle_rad == 0);
  bench.run(2, [&](double time_s) { bench.inputs.driver.torque_nm = 0.3 + 0.15 * time_s; });
  CHECK(bench.angle_deg() > 2);
}

TEST_CASE("a released wheel returns toward the centre, and comes to rest") {
  for (const auto& [speed_mps, angle_deg] : {std::pair{5.0, 300.0}, {15.0, 60.0}, {30.0, 25.0}}) {
    CAPTURE(speed_mps);
    Bench bench{speed_mps};
    bench.turn_to(angle_deg, 2);
    bench.run(2);
    bench.inputs.driver = {};
    bench.run(30);
    CHECK(std::abs(bench.angle_deg()) < angle_deg / 3);
    CHECK(std::abs(bench.state.column.pinion.rate_radps) < 1e-6);
  }
}

TEST_CASE("standing, the tyres' scrub holds most of the angle, and takes a firm hand") {
  Bench bench{0};
  bench.turn_to(400, 4);
  CHECK(bench.state.tyre_torque_nm == doctest::Approx(-34).epsilon(0.03));
  CHECK(bench.torque_nm() > 1.8);
  CHECK(bench.torque_nm() < 3);
  bench.inputs.driver = {};
  bench.run(5);
  CHECK(bench.angle_deg() > 330);
}

TEST_CASE("the end stops hold against the driver and the motor together") {
  for (const double side : {1.0, -1.0}) {
    Bench bench{0};
    bench.inputs.driver.torque_nm = side * 10;
    bench.run(6);
    const double pinion_deg = side * bench.state.column.pinion.angle_rad * kDegPerRad;
    CHECK(pinion_deg > 535);
    CHECK(pinion_deg < 537.5);
  }
}

// Medians from public drives of a Lincoln MKZ in town, by the middle of each band of kinematic
// lateral acceleration. Friction adds on the way out and helps on the way back.
TEST_CASE("hand torque falls near what was measured on a real car") {
  constexpr std::array<std::pair<double, double>, 6> kMeasured{
      {{0.5, 0.38}, {1.125, 0.62}, {2, 1.06}, {3, 1.44}, {4, 1.81}, {5, 2.12}}};
  constexpr double kSpeedMps = 12;
  for (const Plant::Parameters& car : {jeep_grand_cherokee(), lincoln_aviator()}) {
    for (const auto& [accel_mps2, measured_nm] : kMeasured) {
      const double angle_deg =
          car.vehicle.steering_ratio * kDegPerRad *
          std::atan(accel_mps2 * car.vehicle.wheelbase_m / kSpeedMps / kSpeedMps);
      Bench bench{kSpeedMps, car};
      bench.turn_to(angle_deg, 10);
      const double outward_nm = bench.torque_nm();
      bench.turn_to(angle_deg + 10, 2);
      bench.turn_to(angle_deg, 2);
      CAPTURE(accel_mps2);
      CHECK(std::abs((outward_nm + bench.torque_nm()) / 2 - measured_nm) < 0.25);
    }
  }
}

/// How far the column torque still swings, a second after a tap, with no friction to hide it.
double ringing_nm(double lead_ms) {
  Plant::Parameters car = jeep_grand_cherokee();
  car.epas.lead_ms = lead_ms;
  car.column.pinion_friction_nm = 0;
  car.column.wheel_friction_nm = 0;
  Bench bench{0, car};
  bench.run(2, [&](double time_s) { bench.inputs.driver.torque_nm = 0.75 * time_s; });
  bench.state.column.wheel.rate_radps += 0.5;
  bench.run(1);
  double low_nm = bench.torque_nm();
  double high_nm = low_nm;
  bench.run(0.1, [&](double /*time_s*/) {
    low_nm = std::min(low_nm, bench.torque_nm());
    high_nm = std::max(high_nm, bench.torque_nm());
  });
  return high_nm - low_nm;
}

TEST_CASE("the boosted column is stable with its phase lead, and oscillates without") {
  CHECK(ringing_nm(Epas::Parameters{}.lead_ms) < 0.02);
  CHECK(ringing_nm(0) > 1);
}

TEST_CASE("assist falls with speed, and the motor's torque with the steering rate") {
  const Epas epas{{}, 0.001};
  CHECK(epas.boost_nm(0.1, 0) == 0);
  CHECK(epas.boost_nm(-2, 0) == -epas.boost_nm(2, 0));
  CHECK(epas.boost_nm(2, 0) > 3 * epas.boost_nm(2, 30));
  const auto steady_assist_nm = [&epas](double rate_degps) {
    Epas::State state;
    for (int step = 0; step < 100; ++step) {
      epas.step(state, 8, 0, rate_degps * kRadPerDeg);
    }
    return state.assist_nm;
  };
  CHECK(steady_assist_nm(0) == doctest::Approx(90));
  CHECK(steady_assist_nm(950) == doctest::Approx(45));
  CHECK(steady_assist_nm(-950) == doctest::Approx(90));
}

TEST_CASE("a spoofed signal replaces the sensor's, and a broken pair gets no assist") {
  Bench bench{0};
  bench.inputs.spoofed = ChannelVolts{2.75, 2.25};
  bench.run(0.5);
  CHECK(bench.state.epas_input_nm == doctest::Approx(1));
  CHECK(bench.angle_deg() > 5);

  bench.inputs.spoofed.reset();
  bench.inputs.sensor[1].gain = 0;
  bench.run(0.1);
  CHECK(std::abs(bench.state.epas.assist_nm) < 1e-9);
}

TEST_CASE("the sensor saturates, and the converter rounds and clips") {
  const TorqueSensor sensor;
  CHECK(sensor.volts(2, {}) == ChannelVolts{3, 2});
  CHECK(sensor.volts(-50, {}) == ChannelVolts{0.5, 4.5});
  CHECK(Converter{12}.code(2.5006) == 2048);
  CHECK(Converter{12}.code(2.5007) == 2049);
  CHECK(Converter{12}.code(-1) == 0);
  CHECK(Converter{12}.code(6) == 4095);
}

}  // namespace
}  // namespace steertwin::models
