#include <doctest/doctest.h>

#include <utility>
#include <vector>

#include "firmware_core/servo/angle_servo.hpp"
#include "tests/models/bench.hpp"

// Feedback hides much of a fault in the servo's models, so each is held to the plant on its own.
namespace steertwin::firmware {
namespace {

using doctest::Approx;

float degrees(double radians) {
  return static_cast<float>(radians * models::kDegPerRad);
}

TEST_CASE("the boost curve's gain stretches to another car's") {
  const SteeringCalibration car{.parked_gain = 20, .highway_gain = 2};
  const models::Epas epas{{.parked_gain = 20, .highway_gain = 2}, 0.001};
  for (const float speed_mps : {-10.0F, 0.0F, 6.0F, 30.0F}) {
    CHECK(car.assist_for(1, car.boost_gain_at(speed_mps)) ==
          Approx(epas.boost_nm(1, speed_mps)).epsilon(0.01));
  }
}

TEST_CASE("the calibrated boost curve is the car's, within 5%, and so is its motor's limit") {
  const SteeringCalibration car;
  const models::Epas epas{{}, 0.001};
  for (int step = 0; step <= 40; ++step) {
    const float speed_mps = 1.5F * static_cast<float>(step);
    for (const float sensed_nm : {-4.0F, 0.1F, 0.3F, 2.0F}) {
      CAPTURE(speed_mps);
      CHECK(car.assist_for(sensed_nm, car.boost_gain_at(speed_mps)) ==
            Approx(epas.boost_nm(sensed_nm, speed_mps)).scale(0.01).epsilon(0.05));
    }
  }
  for (const float rate_degps : {-2000.0F, -900.0F, 0.0F, 900.0F, 2000.0F}) {
    for (const float way : {-1.0F, 1.0F}) {
      models::Epas::State state;
      double given_nm = 0;
      for (int step = 0; step < 100; ++step) {
        given_nm = epas.step(state, 7 * way, 0, rate_degps * kRadPerDeg);
      }
      CHECK(car.within_motor_limit(200 * way, rate_degps) ==
            Approx(given_nm).scale(0.1).epsilon(0.05));
    }
  }
}

TEST_CASE("the calibration of the column is the car's, within 10%") {
  const SteeringCalibration believed;
  const models::Column::Parameters real;
  const auto near = [](double value) { return Approx(value).scale(0).epsilon(0.1); };
  CHECK(believed.wheel_inertia_nm_per_degps2 / kRadPerDeg == near(real.wheel_inertia_kgm2));
  CHECK(believed.wheel_damping_nm_per_degps / kRadPerDeg == near(real.wheel_damping_nms_per_rad));
  CHECK(believed.pinion_inertia_nm_per_degps2 / kRadPerDeg == near(real.pinion_inertia_kgm2));
  CHECK(believed.pinion_damping_nm_per_degps / kRadPerDeg == near(real.pinion_damping_nms_per_rad));
  CHECK(believed.bar_compliance_deg_per_nm * kRadPerDeg == near(1 / real.bar_stiffness_nm_per_rad));
  CHECK(believed.friction_nm == near(real.pinion_friction_nm));
}

/// The worst error of the predicted load while the driver slaloms, as a share of the peak load.
double load_error_in_slalom(double speed_mps, double amplitude_deg) {
  models::Bench bench{speed_mps};
  bench.inputs.driver.grip = 1;
  TyreLoad model{{}};
  double worst_nm = 0;
  double peak_nm = 0;
  int tick = 0;
  bench.run(2.5, [&](double time_s) {
    bench.inputs.driver.angle_deg = amplitude_deg * std::sin(3 * time_s);
    if (tick++ % 10 == 0) {
      model.measure(static_cast<float>(bench.state.chassis.yaw_rate_radps));
    }
    const models::Column::Body& pinion = bench.state.column.pinion;
    const float load_nm = model.step(degrees(pinion.angle_rad), degrees(pinion.rate_radps),
                                     static_cast<float>(speed_mps));
    worst_nm = std::max(worst_nm, std::abs(load_nm + bench.state.tyre_torque_nm));
    peak_nm = std::max(peak_nm, std::abs(bench.state.tyre_torque_nm));
  });
  return worst_nm / peak_nm;
}

TEST_CASE("the predicted load on the pinion is the tyres', short of a skid") {
  // Slowly, it is mostly the treads' twist, which is known less well.
  CHECK(load_error_in_slalom(0, 100) < 0.12);
  CHECK(load_error_in_slalom(0.5, 200) < 0.12);
  CHECK(load_error_in_slalom(-3, 200) < 0.12);
  CHECK(load_error_in_slalom(6, 450) < 0.05);
  CHECK(load_error_in_slalom(10, 120) < 0.04);
  CHECK(load_error_in_slalom(30, 20) < 0.02);
  CHECK(load_error_in_slalom(50, 10) < 0.04);
}

TEST_CASE("restarted in a steady bend, the load is steady from the first tick") {
  for (const auto& [speed_mps, angle_deg] : {std::pair{5.0F, 60.0F}, {30.0F, 6.0F}}) {
    TyreLoad model{{}};
    model.step(-100, 0, 20);
    model.restart(angle_deg, speed_mps);
    const float first_nm = model.step(angle_deg, 0, speed_mps);
    for (int tick = 0; tick < 1000; ++tick) {
      REQUIRE(model.step(angle_deg, 0, speed_mps) == Approx(first_nm).scale(0).epsilon(0.01));
    }
  }
}

/// The span of its load, from half a second after a stop in a tight turn.
float rocking_nm(const TyreLoad::Config& config) {
  TyreLoad model{config};
  model.restart(450, 3);
  std::vector<float> standing_nm;
  for (int tick = 0; tick < 2000; ++tick) {
    const float load_nm = model.step(450, 0, std::max(3 - 0.007F * static_cast<float>(tick), 0.0F));
    if (tick > 930) {
      standing_nm.push_back(load_nm);
    }
  }
  const auto [lowest_nm, highest_nm] = std::ranges::minmax(standing_nm);
  return highest_nm - lowest_nm;
}

TEST_CASE("after a stop, the model soon rocks far too little to move the rack") {
  const float friction_nm = SteeringCalibration{}.friction_nm;
  CHECK(rocking_nm({}) < friction_nm / 20);
  CHECK(rocking_nm({.standing_damping_ns_per_m = 0}) > friction_nm);
}

TEST_CASE("the load of a steadily turning wheel has no steps, though the body's model has") {
  TyreLoad model{{}};
  float last_nm = 0;
  float last_rise_nm = 0;
  for (int tick = 0; tick < 400; ++tick) {
    const float load_nm = model.step(0.05F * static_cast<float>(tick), 50, 20);
    if (tick > 100) {
      REQUIRE(load_nm - last_nm == Approx(last_rise_nm).scale(0).epsilon(0.05));
    }
    last_rise_nm = load_nm - std::exchange(last_nm, load_nm);
  }
}

TEST_CASE("the body's coarse steps delay the load by well under 2 ms") {
  // With no grip and no treads, only the jacking is left, which is in proportion to the angle.
  const TyreLoad::Config config{.front_stiffness_n_per_rad = 0,
                                .standing_damping_ns_per_m = 0,
                                .scrub_stiffness_nm_per_deg = 0};
  const float nm_per_deg = TyreLoad{config}.step(1, 0, 0);
  TyreLoad model{config};
  float load_nm = 0;
  for (int tick = 0; tick <= 100; ++tick) {
    load_nm = model.step(static_cast<float>(tick), 1000, 0);
  }
  CHECK(std::abs(100 - load_nm / nm_per_deg) < 1.75F);
}

TEST_CASE("a new model is one that was restarted on a straight road") {
  TyreLoad fresh{{}};
  TyreLoad restarted{{}};
  restarted.step(-100, 0, 20);
  restarted.restart(0, 20);
  for (int tick = 0; tick < 8; ++tick) {
    CHECK(fresh.step(10, 0, 20) == restarted.step(10, 0, 20));
  }
}

TEST_CASE("a measured yaw rate draws the model into a slide, but a small difference does not") {
  const auto load_nm = [](float yaw_rate_radps) {
    TyreLoad model{{}};
    float last_nm = 0;
    for (int tick = 0; tick < 40; ++tick) {
      model.measure(yaw_rate_radps);
      last_nm = model.step(0, 0, 20);
    }
    return last_nm;
  };
  CHECK(load_nm(0.04F) == 0);
  CHECK(load_nm(0.08F) < -0.1F);
}

TEST_CASE("the load stays bounded at any speed that the car could report") {
  TyreLoad model{{}};
  for (int tick = 0; tick < 2000; ++tick) {
    REQUIRE(std::abs(model.step(5, 0, 300)) < 100);
  }
}

TEST_CASE("the observer's error dies away by a double pole for the motion and one for the load") {
  const PinionObserver::Config config{.dead_zone_deg = 0};
  PinionObserver observer{config, {.pinion_damping_nm_per_degps = 0}};
  observer.predict(0, 0);
  observer.correct(0, 1, 10);
  CHECK((observer.angle_deg() == 0 && observer.rate_degps() == 0));
  std::vector<double> errors_deg;
  for (int sample = 0; sample < 10; ++sample) {
    for (int tick = 0; tick < 10; ++tick) {
      observer.predict(0, 0);
    }
    errors_deg.push_back(1 - observer.angle_deg());
    observer.correct(1, 0, 10);
  }
  const double p = 1 / (1 + config.motion_bandwidth_radps * 0.01);
  const double q = 1 / (1 + config.load_bandwidth_radps * 0.01);
  for (std::size_t n = 3; n < errors_deg.size(); ++n) {
    CHECK(errors_deg[n] ==
          Approx((2 * p + q) * errors_deg[n - 1] - (p * p + 2 * p * q) * errors_deg[n - 2] +
                 p * p * q * errors_deg[n - 3]));
  }
}

TEST_CASE("the observer leaves alone what rounding to 0.1 degree explains, but not a half step") {
  for (const float sample_deg : {0.02F, 0.05F}) {
    PinionObserver observer{{}, {}};
    observer.correct(sample_deg, 0, 10);
    CHECK((observer.angle_deg() > 0) == (sample_deg == 0.05F));
  }
}

TEST_CASE(
    "from late samples of a twisting wheel, the observer finds the pinion and its unknown load") {
  constexpr float kTorqueNm = 1;
  constexpr float kLoadNm = 2;
  constexpr float kAgeMs = 5.5F;
  const SteeringCalibration car;
  const float rate_degps = (kTorqueNm + kLoadNm) / car.pinion_damping_nm_per_degps;
  const auto pinion_deg = [=](float ms) { return rate_degps * ms / 1000; };
  const auto twist_deg = [](float ms) { return 2 - 0.004F * ms; };

  PinionObserver observer{{.dead_zone_deg = 0}, car};
  for (int tick = 1; tick <= 500; ++tick) {
    const auto ms = static_cast<float>(tick);
    observer.predict(kTorqueNm, twist_deg(ms));
    if (tick % 10 == 0) {
      observer.correct(pinion_deg(ms - kAgeMs) + twist_deg(ms - kAgeMs), kAgeMs, 10);
    }
  }
  CHECK(std::abs(observer.angle_deg() - pinion_deg(500)) < 0.001F);
  CHECK(observer.rate_degps() == Approx(rate_degps).epsilon(0.001));
  CHECK(observer.disturbance_nm() == Approx(kLoadNm).epsilon(0.001));

  // A jerk of the wheel since the sample was taken is no error either.
  observer.predict(kTorqueNm, twist_deg(501) + 1);
  observer.correct(pinion_deg(496) + twist_deg(496), 5, 10);
  CHECK(std::abs(observer.angle_deg() - pinion_deg(501)) < 0.001F);

  // Nothing of that outlasts a restart, however old the next sample is.
  observer.restart(30, 2);
  observer.predict(0, 2);
  observer.correct(30, 100, 10);
  CHECK((observer.angle_deg() == 28 && observer.rate_degps() == 0));
}

TEST_CASE("a sample that is older than the observer's memory counts as the oldest in it") {
  const auto correction_for = [](float age_ms) {
    PinionObserver observer{{}, {}};
    for (int tick = 0; tick < 100; ++tick) {
      observer.predict(5, 0);
    }
    const float before_degps = observer.rate_degps();
    observer.correct(0, age_ms, 10);
    return observer.rate_degps() - before_degps;
  };
  CHECK(correction_for(31) != correction_for(32));
  CHECK(correction_for(32) == correction_for(100));
}

}  // namespace
}  // namespace steertwin::firmware
