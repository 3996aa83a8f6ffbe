#include <doctest/doctest.h>

#include "tests/firmware_core/desk.hpp"

namespace steertwin::firmware {
namespace {

// As REJECT numbers them.
constexpr int kInProgress = 1;
constexpr int kByOverride = 2;
constexpr int kRotaryLow = 3;
constexpr int kRotaryPark = 4;
constexpr int kByCar = 5;

/// Returns the gear that it asks the car for.
Gear ask(ShifterDesk& desk, Gear gear, int clear = 0) {
  desk.send("GearCommand", {{"GCMD", static_cast<int>(gear)}, {"CLEAR", clear}});
  desk.run(1);
  return desk.pins().request;
}

void check_refused(ShifterDesk& desk, Gear gear, int reject, Cause cause) {
  CHECK(ask(desk, gear) == Gear::none);
  CHECK(desk.next("GearReport.REJECT") == reject);
  CHECK(desk.take_events() == Events{refused(cause)});
}

TEST_CASE("it turns round or parks only up to 0.5 m/s") {
  const auto shifts = [](Gear from, float speed_mps, Gear to) {
    ShifterDesk desk;
    drive(desk.car, from, speed_mps);
    return ask(desk, to) == to;
  };
  for (const Gear gear : {Gear::park, Gear::reverse}) {
    CHECK(shifts(Gear::drive, 0.5F, gear));
    CHECK_FALSE(shifts(Gear::drive, 0.503F, gear));
  }
  for (const Gear gear : {Gear::park, Gear::drive, Gear::low}) {
    CHECK(shifts(Gear::reverse, -0.5F, gear));
    CHECK_FALSE(shifts(Gear::reverse, -0.503F, gear));
  }
  CHECK(shifts(Gear::drive, 30, Gear::neutral));
  CHECK(shifts(Gear::drive, 30, Gear::low));
  CHECK(shifts(Gear::neutral, -3, Gear::reverse));
}

TEST_CASE("it leaves park only on the brake, and asks the car once") {
  ShifterDesk desk;
  CHECK(ask(desk, Gear::park) == Gear::park);
  desk.car[CarSignal::brake_torque] = 100;
  desk.run(100);
  check_refused(desk, Gear::drive, kByCar, Cause::car_refuses);
  desk.car[CarSignal::brake_torque] = 101;
  desk.run(10);
  CHECK(ask(desk, Gear::drive) == Gear::drive);
  CHECK(desk.next("GearReport.CMD") == 4);
  CHECK(desk.last("GearReport.STATE") == 1);
  CHECK(desk.last("GearReport.REJECT") == 0);
  CHECK(desk.pins().request == Gear::none);
}

TEST_CASE("a shift is in progress from its request, until the car shows the gear or none comes") {
  ShifterDesk desk;
  drive(desk.car, Gear::neutral, 0);
  CHECK(ask(desk, Gear::drive) == Gear::drive);
  check_refused(desk, Gear::reverse, kInProgress, Cause::shift_in_progress);
  desk.run(60);  // and the car has not taken it up
  CHECK(ask(desk, Gear::reverse) == Gear::reverse);

  desk.car.selected_gear = Gear::reverse;
  desk.run(300);
  CHECK(ask(desk, Gear::reverse) == Gear::reverse);
  check_refused(desk, Gear::drive, kInProgress, Cause::shift_in_progress);
}

TEST_CASE("a rotary shifter can neither select low nor leave park") {
  Platform platform = fca_wk2();
  platform.shifter.rotary = true;
  ShifterDesk desk{platform};
  desk.car[CarSignal::brake_torque] = 1000;
  check_refused(desk, Gear::drive, kRotaryPark, Cause::shifter_cannot);
  drive(desk.car, Gear::neutral, 0);
  desk.run(10);
  check_refused(desk, Gear::low, kRotaryLow, Cause::shifter_cannot);
  CHECK(ask(desk, Gear::drive) == Gear::drive);
}

TEST_CASE("the shifter refuses without a licence, a good supply or the car's network") {
  Platform platform = fca_wk2();
  platform.kit.license.enabled = false;
  ShifterDesk unlicensed{platform};
  check_refused(unlicensed, Gear::park, kByCar, Cause::unlicensed);

  ShifterDesk desk;
  desk.inputs.supply_mv = 17'000;
  check_refused(desk, Gear::park, kByCar, Cause::supply_fault);
  desk.inputs.supply_mv = 12'000;
  desk.car_silent = true;
  desk.run(600);
  check_refused(desk, Gear::park, kByCar, Cause::vehicle_bus_fault);
  CHECK(desk.last("GearReport.FLTBUS") == 1);
}

TEST_CASE("REJECT shows for 500 ms, and a host that insists meanwhile gets no second event") {
  Platform platform = fca_wk2();
  platform.shifter.report_period_ms = 1;
  ShifterDesk desk{platform};
  desk.run(50);
  ask(desk, Gear::drive);
  ask(desk, Gear::drive);
  CHECK(desk.ticks_until([&] { return desk.last("GearReport.REJECT") == 0; }) == 500);
  CHECK(desk.take_events().size() == 1);
}

TEST_CASE("the lever overrides a shift under way, and a CLEAR may come with the next") {
  ShifterDesk desk;
  drive(desk.car, Gear::neutral, 0);
  desk.car.lever_moves = 7;  // from before the power-up
  CHECK(ask(desk, Gear::drive) == Gear::drive);
  ++desk.car.lever_moves;
  desk.run(10);
  check_refused(desk, Gear::drive, kByOverride, Cause::driver_override);
  CHECK(desk.last("GearReport.OVERRIDE") == 1);
  CHECK(desk.last("GearReport.CMD") == 0);
  CHECK(ask(desk, Gear::reverse, 1) == Gear::reverse);
  CHECK(desk.next("GearReport.OVERRIDE") == 0);
}

TEST_CASE("the shifter heeds each other module's override and trip, for as long as it stands") {
  for (const char* report : {"BrakeReport", "ThrottleReport", "SteeringReport"}) {
    ShifterDesk desk;
    desk.send(report, {{"OVERRIDE", 1}});
    check_refused(desk, Gear::park, kByOverride, Cause::other_override);

    desk.send(report, {{"FLTWDC", 1}});
    CHECK(ask(desk, Gear::none, 1) == Gear::none);
    CHECK(ask(desk, Gear::park) == Gear::none);
    CHECK(desk.take_events() == Events{refused(Cause::watchdog)});

    desk.send(report);
    CHECK(ask(desk, Gear::park) == Gear::park);
  }
}

TEST_CASE("a gear command that is empty, or names no gear, is no request") {
  ShifterDesk desk;
  drive(desk.car, Gear::neutral, 0);
  for (const CanFrame frame : {CanFrame{.id = 0x066, .dlc = 0, .payload = 4},
                               CanFrame{.id = 0x066, .dlc = 1, .payload = 0},
                               CanFrame{.id = 0x066, .dlc = 1, .payload = 6}}) {
    desk.send(frame);
    CHECK(desk.next("GearReport.CMD") == 0);
  }
  CHECK(desk.take_events().empty());
  desk.send({.id = 0x066, .dlc = 1, .payload = 0x7C});  // with its unused bits set
  CHECK(desk.next("GearReport.CMD") == 4);
  desk.send("GearCommand");
  CHECK(desk.next("GearReport.CMD") == 4);
}

TEST_CASE("a gear code from the car that is out of range does not read as an override") {
  ShifterDesk desk;
  desk.car.gear = Gear{0xFF};
  CHECK(desk.next("GearReport.OVERRIDE") == 0);
}

}  // namespace
}  // namespace steertwin::firmware
