#include <doctest/doctest.h>

#include <vector>

#include "firmware_core/kit/bits.hpp"
#include "firmware_core/kit/vehicle_input.hpp"
#include "firmware_core/servo/calibration.hpp"
#include "firmware_core/steering/torque_input.hpp"

namespace steertwin::firmware {
namespace {

TEST_CASE("a timer expires once, on time, and across the wrap") {
  for (const Microseconds start_us : {0U, 0xFFFF'FFFFU, 0xFFFF'0000U}) {
    Timer timer{100};
    timer.start(start_us);
    CHECK_FALSE(timer.expire(start_us + 99'999));
    CHECK(timer.expire(start_us + 100'000));
    CHECK_FALSE(timer.expire(start_us + 101'000));
    // A whole turn of the clock later, it reads as it did just after the start.
    timer.expire(start_us + 1);
    CHECK_FALSE(timer.running());
  }
}

TEST_CASE("a periodic falls due at its phase, and then every period") {
  Periodic periodic{4, 2};
  std::vector<int> due;
  for (int tick = 0; tick < 11; ++tick) {
    if (periodic.due()) {
      due.push_back(tick);
    }
  }
  CHECK(due == std::vector{2, 6, 10});
}

TEST_CASE("a debounce needs an unbroken span, both ways") {
  Debounce debounce{2};
  std::vector<bool> states;
  for (const int sample : {1, 1, 0, 1, 1, 1, 0, 0, 0}) {
    debounce.update(sample == 1);
    states.push_back(debounce.active());
  }
  CHECK(states == std::vector{false, false, false, false, false, true, true, true, false});
}

TEST_CASE("a table is linear between its points, and level beyond") {
  constexpr std::array<Breakpoint, 3> kTable{{{0, 10}, {2, 20}, {4, 0}}};
  CHECK(interpolate(kTable, -1) == 10);
  CHECK(interpolate(kTable, 1) == 15);
  CHECK(interpolate(kTable, 3.5F) == 5);
  CHECK(interpolate(kTable, 9) == 0);
}

TEST_CASE("an on-delay needs an unbroken span, and ends at once") {
  OnDelay delay{2};
  std::vector<bool> states;
  for (const int sample : {1, 1, 0, 1, 1, 1, 1, 0}) {
    delay.update(sample == 1);
    states.push_back(delay.active());
  }
  CHECK(states == std::vector{false, false, false, false, false, true, true, false});
}

TEST_CASE("the arctangent is as good as stated") {
  for (const float slope : {-1000.0F, -3.0F, -0.01F, 0.0F, 0.4F, 1.0F, 20.0F}) {
    CHECK(std::abs(arctangent(slope) - std::atan(slope)) < 1e-5F);
  }
}

TEST_CASE("fields saturate one step short of their unknown codes") {
  CHECK(put_signed(-1000, 8, 8) == 0x8100);
  CHECK(put_signed(1000, 8, 8) == 0x7F00);
  CHECK(put_unsigned(70'000, 0, 16) == 0xFFFE);
  CHECK(put_unsigned(-1, 0, 16) == 0);
  CHECK(get_signed(0x6BB0'0000, 16, 15) == -5200);
}

TEST_CASE("the inverse boost curve undoes the curve") {
  const SteeringCalibration car;
  for (const float assist_nm : {-80.0F, -3.0F, 0.0F, 0.5F, 40.0F}) {
    CHECK(car.assist_for(car.sensed_for(assist_nm, 8), 8) == doctest::Approx(assist_nm));
  }
}

TEST_CASE(
    "a lag starts from zero or from its reset, and covers 63% of a step in its time constant") {
  LowPass lag{20};
  CHECK(lag.value() == 0);
  lag.reset(100);
  for (int tick = 0; tick < 20; ++tick) {
    lag.update(0);
  }
  CHECK(lag.value() == doctest::Approx(37.3).epsilon(0.02));
  CHECK(LowPass{0}.update(5) == doctest::Approx(5));
}

TEST_CASE("a history gives its values by age") {
  History<int, 5> history;
  for (int value = 1; value <= 7; ++value) {
    history.push(value);
  }
  CHECK((history.at_age(0) == 7 && history.at_age(1) == 6 && history.at_age(4) == 3));
}

TEST_CASE("a fixed list drops what does not fit") {
  FixedList<int, 2> list;
  for (const int item : {1, 2, 3}) {
    list.push(item);
  }
  CHECK(std::ranges::equal(list.items(), std::array{1, 2}));
}

TEST_CASE(
    "a channel is at fault after 20 ms outside 0.25 to 4.75 V, and both for a sum 0.5 V off") {
  using Faults = std::array<bool, 2>;
  // A code is 1.22 mV.
  const std::vector<std::pair<ChannelCodes, Faults>> cases{
      {{205, 3891}, {false, false}}, {{204, 3891}, {true, false}}, {{205, 3892}, {false, true}},
      {{3892, 205}, {true, false}},  {{3891, 204}, {false, true}}, {{2048, 2457}, {false, false}},
      {{2048, 2458}, {true, true}},  {{2048, 1638}, {true, true}}};
  for (const auto& [adc, faults] : cases) {
    const bool faulty = faults[0] || faults[1];
    ChannelPair pair{{}};
    INFO(adc[0], " ", adc[1]);
    for (int tick = 0; tick <= 20; ++tick) {
      REQUIRE((!pair.any_fault() && pair.counting() == (faulty && tick > 0)));
      pair.update(adc);
    }
    CHECK(Faults{pair.fault(0), pair.fault(1)} == faults);
    CHECK((pair.any_fault() == faulty && pair.plausible() != faulty));
  }
}

TEST_CASE("the servo gets the latest torque, and the override an average of 4 ms") {
  TorqueInput input{{}};
  input.update({2048, 2048});
  input.update({2560, 1536});
  CHECK(input.latest_nm() == 2.5F);
  CHECK(input.filtered_nm() == 2.5F / 4);
}

TEST_CASE("a sample of the car is fresh for one tick, and has its age and its interval") {
  VehicleInput input{100};
  VehicleData car{.alive_counter = 7};
  const auto update = [&](Microseconds now_us, Microseconds arrived_us) {
    input.update({.now_us = now_us, .vehicle = &car, .vehicle_time_us = arrived_us});
    return std::pair{input.fresh(), std::lround(1000 * input.interval_ms())};
  };
  CHECK((input.missing() && !input.fresh() && input.interval_ms() == 0));
  CHECK(update(5000, 4000) == std::pair{true, 0L});
  CHECK(update(6000, 4000) == std::pair{false, 0L});
  ++car.alive_counter;
  CHECK(update(15'000, 14'500) == std::pair{true, 10'500L});
  CHECK(input.age_ms(17'000) == doctest::Approx(2.5));
  // A network that repeats itself still delivers frames.
  CHECK(update(25'000, 24'500) == std::pair{false, 0L});
}

}  // namespace
}  // namespace steertwin::firmware
