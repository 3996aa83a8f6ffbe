#include <doctest/doctest.h>

#include "tests/firmware_core/desk.hpp"

namespace steertwin::firmware {
namespace {

constexpr std::string_view kSource = "BrakeReport.WDCSRC";

/// The brake module of a moving car, whose throttle is engaged and whose peers report.
struct MovingKit : PedalDesk {
  explicit MovingKit(const Platform& platform = fca_wk2()) : PedalDesk{Module::brake, platform} {
    drive(car, Gear::drive, 10);
    stream("ThrottleCommand", {{"EN", 1}});
    stream("ThrottleReport", {{"EN", 1}});
    stream("SteeringReport");
    run(1);
  }

  /// Through a stream that then ends.
  void count(std::initializer_list<int> counts, std::string_view command = "SteeringCommand") {
    for (const int value : counts) {
      send(command, {{"COUNT", value}});
      run(1);
    }
  }
  void arm() { count({0, 1}); }

  void press_ok(bool pressed) {
    car[CarSignal::left_pad_ok] = pressed ? 1 : 0;
    run(10);
  }
};

TEST_CASE("a stream that has counted must step by 1 to 3, modulo 256") {
  const auto source_after = [](std::initializer_list<int> counts, std::string_view command) {
    MovingKit desk;
    desk.count(counts, command);
    return desk.next(kSource);
  };
  CHECK(source_after({9, 9, 9}, "SteeringCommand") == 0);
  CHECK(source_after({9, 200, 201, 204}, "SteeringCommand") == 0);
  CHECK(source_after({253, 255, 2}, "SteeringCommand") == 0);
  CHECK(source_after({1, 2, 2}, "SteeringCommand") == 12);
  CHECK(source_after({1, 2, 6}, "SteeringCommand") == 12);
  CHECK(source_after({1, 2, 1}, "BrakeCommand") == 4);
}

TEST_CASE("the ULC's frames, and short ones, are exempt, and the ULC's reset the baseline") {
  MovingKit desk;
  desk.count({1, 2}, "BrakeCommand");
  desk.send(shortened(frame_of("BrakeCommand", {{"COUNT", 2}}), 7));
  desk.count({3}, "BrakeCommand");
  desk.send("BrakeCommand", {{"RES1", 1}});
  desk.count({100, 101}, "BrakeCommand");
  CHECK(desk.next(kSource) == 0);
  desk.count({101}, "BrakeCommand");
  CHECK(desk.next(kSource) == 4);
}

TEST_CASE("the way in which a peer lets go gives the source") {
  const auto source_after = [](bool steering, const Values& report, int asked = 1) {
    MovingKit desk;
    desk.stop("ThrottleCommand");
    desk.stream("SteeringReport", {{"EN", 1}});
    desk.arm();
    desk.send(steering ? "SteeringCommand" : "ThrottleCommand",
              {{"EN", asked}, {"COUNT", steering ? 2 : 0}});
    desk.stream(steering ? "SteeringReport" : "ThrottleReport", report);
    return desk.next(kSource);
  };
  for (const bool steering : {false, true}) {
    CAPTURE(steering);
    const int disabled = steering ? 13 : 9;
    CHECK(source_after(steering, {}) == disabled);
    CHECK(source_after(steering, {{"TMOUT", 1}}) == disabled + 1);
    CHECK(source_after(steering, {{"EN", 1}, {"TMOUT", 1}}) == 0);

    // One that has tripped is only the messenger, unless it had a cause of its own to let go.
    CHECK(source_after(steering, {{"FLTWDC", 1}}) == (steering ? 3 : 2));
    CHECK(source_after(steering, {{"FLTWDC", 1}}, 0) == disabled);
    for (const char* cause : {"OVERRIDE", "FLT1", "FLT2", "FLTPWR"}) {
      CHECK(source_after(steering, {{"FLTWDC", 1}, {cause, 1}}) == disabled);
    }
  }
  CHECK(source_after(true, {{"FLTWDC", 1}, {"FLTCAL", 1}}) == 13);
  CHECK(source_after(false, {{"FLTWDC", 1}, {"DRIVER", 1}}) == 2);
}

TEST_CASE("its own letting go trips it, and can be configured not to, unless by a timeout") {
  const auto source_after = [](bool trips_on_disable, bool times_out) {
    Platform platform = fca_wk2();
    platform.kit.watchdog.trips_on_disable = trips_on_disable;
    MovingKit desk{platform};
    desk.stream("ThrottleReport");
    desk.send("BrakeCommand", {{"EN", 1}});
    desk.run(1);
    desk.arm();
    if (!times_out) {
      desk.send("BrakeCommand");
    }
    desk.ticks_until([&] { return desk.take_events().size() > 1; });
    return desk.next(kSource);
  };
  CHECK(source_after(true, false) == 5);
  CHECK(source_after(true, true) == 6);
  CHECK(source_after(false, false) == 0);
  CHECK(source_after(false, true) == 6);
}

TEST_CASE("a report that is missing for 100 ms trips it, even if it comes before the next tick") {
  for (const int gap_ms : {99, 100, 101}) {
    MovingKit desk;
    desk.run(20);
    desk.stop("SteeringReport");
    desk.arm();
    desk.run(gap_ms - 3);
    desk.stream("SteeringReport");
    CHECK(desk.next(kSource) == (gap_ms < 100 ? 0 : 15));
  }
}

TEST_CASE("after a power-up, a peer has 100 ms for its first report") {
  PedalDesk desk{Module::brake};
  drive(desk.car, Gear::drive, 10);
  desk.stream("SteeringReport");
  desk.stream("BrakeCommand", {{"EN", 1}}, 1);
  CHECK(desk.ticks_until([&] { return desk.pins().demand > 0; }) == 101);
  CHECK(desk.next(kSource) == 11);
}

TEST_CASE("nothing trips it unless it is armed, a module is engaged, and the car is not parked") {
  const auto trips_after = [](const std::function<void(MovingKit&)>& change) {
    MovingKit desk;
    change(desk);
    desk.run(120);
    desk.count({0, 1, 1});
    return desk.next("BrakeReport.FLTWDC") == 1;
  };
  CHECK(trips_after([](MovingKit& desk) { drive(desk.car, Gear::drive, 0); }));
  CHECK(trips_after([](MovingKit& desk) { drive(desk.car, Gear::park, 0.003F); }));
  CHECK_FALSE(trips_after([](MovingKit& desk) { drive(desk.car, Gear::park, 0); }));
  CHECK_FALSE(trips_after([](MovingKit& desk) { desk.stream("ThrottleReport"); }));
  CHECK_FALSE(trips_after([](MovingKit& desk) { desk.stop("ThrottleReport"); }));
}

TEST_CASE("a trip spreads on a rising FLTWDC, and not on one that stands at power-up") {
  PedalDesk desk{Module::brake};
  for (const auto& [fault, source] : {std::pair{1, 0}, {1, 0}, {0, 0}, {1, 3}}) {
    desk.send("SteeringReport", {{"FLTWDC", fault}});
    CHECK(desk.next(kSource) == source);
  }
}

TEST_CASE("a trip brakes at 1 m/s^2 until either pedal is used, and keeps its first source") {
  for (const bool throttle : {false, true}) {
    MovingKit desk;
    desk.count({0, 1, 1});
    desk.count({0, 1, 1}, "BrakeCommand");
    desk.send("SteeringReport", {{"FLTPWR", 1}});  // where the pedals have DRIVER
    desk.count({4}, "ThrottleCommand");            // likewise
    CHECK(desk.next("BrakeReport.WDCBRK") == 1);
    CHECK((desk.pins().active && desk.pins().demand == 1));

    for (const float used : {1.0F, 0.0F}) {
      desk.stream("ThrottleReport", {{"DRIVER", throttle ? used : 0}});
      desk.press(throttle ? 0 : 0.01F * used);
      desk.run(45);
      CHECK((!desk.pins().active && desk.pins().demand == 0));
    }
    CHECK(desk.last(kSource) == 12);
  }
}

TEST_CASE("only a fresh press of OK clears a trip, and then it is disarmed until a count changes") {
  MovingKit desk;
  desk.press_ok(true);
  desk.count({0, 1, 1});
  desk.run(50);
  CHECK(desk.last(kSource) == 12);
  desk.press_ok(false);
  desk.press_ok(true);
  CHECK(desk.take_events() == Events{{Transition::watchdog_tripped, Cause::none},
                                     {Transition::watchdog_cleared, Cause::none}});
  desk.stream("ThrottleReport");
  desk.run(5);
  desk.stream("ThrottleReport", {{"EN", 1}});
  desk.count({7, 8}, "BrakeCommand");
  desk.count({1, 1});
  CHECK(desk.next(kSource) == 0);
  desk.count({2, 2});
  CHECK(desk.next(kSource) == 12);
}

TEST_CASE(
    "a trip sounds and lights an alert for 1 s, and flashes the airbag lamp until it clears") {
  SteeringDesk desk;
  desk.send("BrakeReport");
  desk.run(10);
  desk.send("BrakeReport", {{"FLTWDC", 1}});
  desk.run(1);
  CHECK((desk.pins().chime && desk.pins().alert_lamp && desk.pins().airbag_lamp));
  CHECK(desk.ticks_until([&] { return !desk.pins().chime || !desk.pins().alert_lamp; }) == 1000);

  // On and off for equal times, at about 2 Hz.
  const auto ticks_to_toggle = [&desk] {
    return desk.ticks_until(
        [&, lit = desk.pins().airbag_lamp] { return desk.pins().airbag_lamp != lit; });
  };
  ticks_to_toggle();
  const int half_period = ticks_to_toggle();
  CHECK((half_period > 200 && half_period < 300));
  for (int flash = 0; flash < 4; ++flash) {
    CHECK(ticks_to_toggle() == half_period);
  }
  CHECK_FALSE((desk.pins().chime || desk.pins().alert_lamp));

  desk.car[CarSignal::left_pad_ok] = 1;
  desk.run(10);
  CHECK(desk.ticks_until([&] { return desk.pins().airbag_lamp; }) == Desk::kNever);
}

TEST_CASE("a trip in the very first tick has all of its effects") {
  SteeringDesk steering;
  PedalDesk brake{Module::brake};
  for (Desk* desk : std::array<Desk*, 2>{&steering, &brake}) {
    desk->send("ThrottleReport");
    desk->send("ThrottleReport", {{"FLTWDC", 1}});
    desk->run(1);
  }
  CHECK((steering.pins().chime && brake.pins().demand == 1));
}

/// A watchdog alone, in a moving car.
struct Alone {
  explicit Alone(Module own) : watchdog{{}, own} { drive(car, Gear::drive, 10); }

  void tick(Microseconds now_us = 0) {
    watchdog.update({.now_us = now_us, .vehicle = &car}, outputs);
  }
  void count(int value) {
    watchdog.observe(KitFrame{frame_of("BrakeCommand", {{"COUNT", value}})}, 0);
  }
  [[nodiscard]] std::uint32_t nap_ticks(Microseconds now_us) const {
    Nap nap{now_us};
    watchdog.limit(nap);
    return nap.ticks();
  }

  Watchdog watchdog;
  VehicleData car;
  ModuleOutputs outputs;
};

TEST_CASE("it counts its own module as engaged from that very tick, and trips as that lets go") {
  for (const Module own : {Module::brake, Module::throttle, Module::steering}) {
    for (const bool miscounts : {false, true}) {
      Alone alone{own};
      alone.car[CarSignal::left_pad_ok] = 1;  // held since before the power-up, so no press
      alone.count(0);
      alone.count(1);
      alone.tick();
      alone.watchdog.on_own_event({.transition = Transition::engaged}, alone.outputs);
      if (miscounts) {
        alone.count(1);
        alone.tick();
      } else {
        alone.watchdog.on_own_event({Transition::disengaged, Cause::host_disabled}, alone.outputs);
      }
      CHECK(alone.watchdog.source() == (miscounts ? 4 : 5 + 4 * index_of(own)));
    }
  }
}

TEST_CASE("a command is routine only if it repeats the count of a stream that is not counting") {
  Alone alone{Module::steering};
  const auto is_routine = [&alone](int count) {
    return alone.watchdog.is_routine(KitFrame{frame_of("BrakeCommand", {{"COUNT", count}})});
  };
  CHECK_FALSE(is_routine(0));
  alone.count(0);
  CHECK((is_routine(0) && !is_routine(1)));
  alone.count(1);
  CHECK_FALSE(is_routine(1));
}

TEST_CASE("it naps until a peer's report is overdue, and after that only while it is not armed") {
  for (const char* silent : {"BrakeReport", "ThrottleReport"}) {
    Alone alone{Module::steering};
    alone.tick();
    const char* const heard = silent[0] == 'B' ? "ThrottleReport" : "BrakeReport";
    const KitFrame report{frame_of(heard)};
    CHECK_FALSE(alone.watchdog.is_routine(report));
    alone.watchdog.observe(report, 50'000);
    CHECK(alone.watchdog.is_routine(report));
    CHECK(alone.nap_ticks(60'000) == 39);
    alone.tick(100'000);
    CHECK(alone.nap_ticks(100'000) == 49);
    alone.count(0);
    CHECK_FALSE(alone.watchdog.is_routine(KitFrame{shortened(frame_of("BrakeCommand"), 4)}));
    alone.count(1);
    CHECK(alone.nap_ticks(100'000) == 0);
  }
}

}  // namespace
}  // namespace steertwin::firmware
