#include "firmware_core/steering/command_delay.hpp"

#include <doctest/doctest.h>

#include <cmath>

namespace steertwin::firmware {
namespace {

TEST_CASE("with no delay and no lag, a command passes at once") {
  CommandDelay delay{{}};
  CHECK(delay.update(12.3F, -40) == 12.3F);
  CHECK(delay.update(-500, -40) == -500);
}

TEST_CASE("a ramp comes out later by the delay plus the lag, in every tick") {
  for (const CommandDelay::Config config : {CommandDelay::Config{0.5F, 0},
                                            {3, 0},
                                            {10, 0},
                                            {87.5F, 0},
                                            {600, 0},
                                            {0, 0.5F},
                                            {0, 80},
                                            {90, 80}}) {
    CAPTURE(config.delay_ms);
    CommandDelay delay{config};
    float worst_ms = 0;
    for (int tick = 1; tick <= 2000; ++tick) {
      const auto time_ms = static_cast<float>(tick);
      const float behind_ms = time_ms - delay.update(time_ms / 8, 0) * 8;
      const float error_ms = std::abs(behind_ms - config.delay_ms - config.lag_ms);
      worst_ms = tick > 1500 ? std::max(worst_ms, error_ms) : 0;
    }
    CHECK(worst_ms < 0.01F);
  }
}

TEST_CASE("a start holds the wheel's angle for the delay, and forgets earlier commands") {
  CommandDelay delay{{.delay_ms = 100, .lag_ms = 50}};
  for (int tick = 0; tick < 123; ++tick) {
    delay.update(300, 0);
  }
  delay.stand_by();
  // The step is spread over a sample's time either way.
  for (int tick = 0; tick < 95; ++tick) {
    REQUIRE(delay.update(60, -40) == -40);
  }
  float angle_deg = delay.update(60, 0);
  CHECK(angle_deg > -40);
  for (int tick = 96; tick < 150; ++tick) {
    angle_deg = delay.update(60, 0);
  }
  CHECK(angle_deg == doctest::Approx(60 - 100 * std::exp(-1.0)).epsilon(0.02));
  for (int tick = 0; tick < 2000; ++tick) {
    angle_deg = delay.update(60, 0);
  }
  CHECK(angle_deg == doctest::Approx(60).epsilon(1e-6));
}

TEST_CASE("a step is delayed as long on average, in whichever tick it comes") {
  for (int step_tick = 100; step_tick < 110; ++step_tick) {
    CommandDelay delay{{.delay_ms = 33}};
    float missing_ms = 0;
    for (int tick = 0; tick < 200; ++tick) {
      const float command_deg = tick >= step_tick ? 1 : 0;
      missing_ms += command_deg - delay.update(command_deg, 0);
    }
    CHECK(missing_ms == doctest::Approx(33).epsilon(1e-4));
  }
}

TEST_CASE("a delay past the longest is cut to it") {
  CommandDelay longest{{.delay_ms = 600}};
  CommandDelay longer{{.delay_ms = 5000}};
  for (int tick = 0; tick < 1000; ++tick) {
    const auto command_deg = static_cast<float>(tick % 37);
    REQUIRE(longer.update(command_deg, 0) == longest.update(command_deg, 0));
  }
}

}  // namespace
}  // namespace steertwin::firmware
