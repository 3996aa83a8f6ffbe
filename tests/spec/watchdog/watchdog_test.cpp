#include <doctest/doctest.h>

#include "spec/watchdog/watchdog_judge.hpp"
#include "tests/spec/watchdog/script.hpp"

namespace steertwin::spec::watchdog {
namespace {

using namespace std::chrono_literals;

constexpr double kOtherBrake = 1;
constexpr double kOtherSteering = 3;
constexpr double kBrakeCount = 4;
constexpr double kThrottleReport = 11;
constexpr double kSteeringCount = 12;
constexpr double kSteeringDisabled = 13;
constexpr double kSteeringCommand = 14;

/// Lets the script run on until every doubt is settled.
std::string failures(const Script& script, Settings settings = {}) {
  return script.run(300ms).ids<WatchdogJudge>(Status::failed, settings);
}

/// Steering is engaged on the move, with a COUNT that stands still.
Script unarmed() {
  return Script{}
      .set("SteeringCommand", {{"EN", 1}})
      .set("BrakeCommand")
      .set("SteeringReport", {{"EN", 1}, {"SPEED", 36}})
      .set("BrakeReport", {{"BTYPE", 1}})
      .set("ThrottleReport", {{"PI", 0.15}})
      .set("GearReport", {{"STATE", 4}})
      .set("MiscReport")
      .run(200ms);
}

Script count_by(const Script& script, double step) {
  return script.ramp("SteeringCommand", "COUNT", step);
}

Script armed() {
  return count_by(unarmed(), 1).run(200ms);
}

Script trip(const Script& script, double source) {
  return script.set("SteeringReport", {{"EN", 0}, {"FLTWDC", 1}})
      .set("BrakeReport", {{"FLTWDC", 1}, {"WDCSRC", source}, {"WDCBRK", 1}, {"PO", 1}})
      .set("ThrottleReport", {{"FLTWDC", 1}, {"WDCSRC", source}});
}

Script tripped() {
  return trip(count_by(armed(), 0), kSteeringCount).run(200ms);
}

Script clear(const Script& script) {
  return script.set("SteeringReport", {{"FLTWDC", 0}})
      .set("BrakeReport", {{"FLTWDC", 0}, {"WDCSRC", 0}, {"WDCBRK", 0}, {"PO", 0}})
      .set("ThrottleReport", {{"FLTWDC", 0}, {"WDCSRC", 0}});
}

Script press_ok(const Script& script) {
  return script.set("MiscReport", {{"LDOK", 1}});
}

TEST_CASE("The watchdog trips only once it is armed, and for a stream that has counted") {
  CHECK(unarmed().ids<WatchdogJudge>(Status::passed, {}) == "WDC-ARM");
  CHECK(failures(trip(unarmed(), kSteeringCount)) == "WDC-ARM");
  CHECK(failures(trip(armed(), kBrakeCount)) == "WDC-ARM WDC-COUNT");
  // Without the power-up, the stream may have counted before the log began.
  CHECK(trip(unarmed(), kSteeringCount).run(300ms).ids<WatchdogJudge>(Status::failed, {}, false) ==
        "none");
}

TEST_CASE("A step of COUNT of 0 or over 3 trips the watchdog, and no other does") {
  CHECK(failures(count_by(armed(), 3).run(2s)) == "none");
  CHECK(failures(count_by(armed(), 4)) == "WDC-COUNT");
  CHECK(failures(count_by(armed(), 0)) == "WDC-COUNT");
  CHECK(failures(trip(count_by(armed(), 4), kSteeringCount)) == "none");
  CHECK(failures(trip(count_by(armed(), 3), kSteeringCount)) == "WDC-COUNT");
  CHECK(failures(trip(count_by(armed(), 0).run(20ms), kSteeringCount)) == "WDC-COUNT");
}

TEST_CASE("The first change of COUNT, and the frame after one of the ULC's, are not checked") {
  CHECK(failures(count_by(unarmed(), 1).set("SteeringCommand", {{"COUNT", 90}})) == "none");
  const Script counting = armed().ramp("BrakeCommand", "COUNT", 1).run(100ms);
  const Script jumping = counting.set("BrakeCommand", {{"COUNT", 90}});
  CHECK(failures(jumping) == "WDC-COUNT");
  CHECK(failures(jumping.send("BrakeCommand", {{"RES1", 1}})) == "none");
}

TEST_CASE("A command timeout trips the watchdog") {
  const Script silent = armed().stop("SteeringCommand");
  const Script timed_out = silent.run(80ms).set("SteeringReport", {{"EN", 0}, {"TMOUT", 1}});
  CHECK(failures(trip(timed_out, kSteeringCommand)) == "none");
  CHECK(failures(timed_out) == "WDC-COMMAND");
  CHECK(failures(trip(silent.run(60ms), kSteeringCommand)) == "WDC-COMMAND");
}

TEST_CASE("A report that is missing for 100 ms trips the watchdog, neither sooner nor later") {
  const auto trip_after = [](bus::Time silence) {
    // The last report came 2 ms before it stopped.
    return trip(armed().stop("ThrottleReport").run(silence - 2ms), kThrottleReport)
        .stop("ThrottleReport");
  };
  CHECK(failures(trip_after(100ms)) == "none");
  CHECK(failures(trip_after(80ms)) == "WDC-REPORT");
  CHECK(failures(trip_after(120ms)) == "WDC-REPORT");
}

TEST_CASE("Disengaging trips the watchdog if the setting says so") {
  const Script off = armed().set("SteeringCommand", {{"EN", 0}}).set("SteeringReport", {{"EN", 0}});
  const Settings lenient{.watchdog_on_disable = false};
  CHECK(failures(trip(off, kSteeringDisabled)) == "none");
  CHECK(failures(off) == "WDC-DISABLE");
  CHECK(failures(off, lenient) == "none");
  CHECK(failures(trip(off, kSteeringDisabled), lenient) == "WDC-DISABLE");
}

TEST_CASE("Nothing trips the watchdog while the car stands in park") {
  const Script standing = armed().set("SteeringReport", {{"SPEED", 0}});
  const Script parked = count_by(standing.set("GearReport", {{"STATE", 1}}).run(200ms), 0);
  CHECK(failures(parked) == "none");
  CHECK(failures(trip(parked, kSteeringCount)) == "WDC-PARK");
  CHECK(failures(trip(parked, kSteeringCount).set("GearReport", {{"STATE", 4}})) == "none");
  CHECK(failures(count_by(standing.run(200ms), 0)) == "WDC-COUNT");
}

TEST_CASE("A trip spreads, names its source, and lets nothing engage") {
  const Script stalled = count_by(armed(), 0);
  CHECK(failures(trip(stalled, kOtherSteering)) == "none");
  CHECK(failures(trip(stalled, kOtherBrake)) == "WDC-ACTION");
  CHECK(failures(trip(stalled, 0)) == "WDC-ACTION");
  const Script::Values calm{{"FLTWDC", 0}, {"WDCSRC", 0}};
  CHECK(failures(trip(stalled, kSteeringCount).set("ThrottleReport", calm)) ==
        "WDC-COUNT WDC-ACTION");
  CHECK(failures(tripped().set("SteeringReport", {{"EN", 1}})) == "WDC-ACTION");
}

TEST_CASE("The watchdog brakes until a pedal is pressed, and not again") {
  const Script::Values released{{"WDCBRK", 0}, {"PO", 0}};
  const Script pressed = tripped().set("ThrottleReport", {{"DRIVER", 1}, {"PI", 0.3}});
  CHECK(failures(tripped(), {.watchdog_decel_mps2 = 1.2}) == "WDC-ACTION");
  CHECK(failures(pressed) == "WDC-ACTION");
  CHECK(failures(pressed.set("BrakeReport", released)) == "none");
  CHECK(failures(tripped().set("SteeringReport", {{"OVERRIDE", 1}}).set("BrakeReport", released)) ==
        "WDC-ACTION");
  const Script lifted = pressed.set("BrakeReport", released)
                            .run(100ms)
                            .set("ThrottleReport", {{"DRIVER", 0}, {"PI", 0.15}})
                            .run(100ms);
  CHECK(failures(lifted.set("BrakeReport", {{"WDCBRK", 1}, {"PO", 1}})) == "WDC-ACTION");
}

TEST_CASE("OK clears every module and disarms, and then it takes a rising EN") {
  CHECK(failures(press_ok(tripped())) == "WDC-CLEAR");
  // A short press need not show on the wire, but it reaches every module.
  CHECK(failures(clear(tripped())) == "none");
  CHECK(failures(tripped().set("SteeringReport", {{"FLTWDC", 0}})) == "WDC-CLEAR");

  const Script cleared = clear(press_ok(tripped())).run(100ms).set("MiscReport", {{"LDOK", 0}});
  CHECK(failures(cleared.set("SteeringReport", {{"EN", 1}})) == "WDC-CLEAR");
  const Script resumed = cleared.send("SteeringCommand", {{"COUNT", 10}})
                             .set("SteeringReport", {{"EN", 1}})
                             .run(200ms);
  CHECK(failures(resumed) == "none");
  CHECK(failures(trip(resumed, kSteeringCount)) == "WDC-ARM");
}

TEST_CASE("Without a trip there is neither a source nor braking") {
  CHECK(failures(armed()) == "none");
  CHECK(failures(armed().set("BrakeReport", {{"WDCSRC", kSteeringCount}})) == "WDC-CLEAR");
  CHECK(failures(armed().set("BrakeReport", {{"WDCBRK", 1}, {"PO", 1}})) == "WDC-ACTION");
}

TEST_CASE("A press of OK or a faulty bus excuses a missing trip") {
  const Script stalled = count_by(armed(), 0);
  CHECK(failures(press_ok(stalled.run(40ms))) == "none");
  const Script faulty = stalled.disturb(bus::Module::brake, Disturbance::bus_fault, true);
  CHECK(failures(faulty) == "none");
  const Script mended =
      faulty.run(100ms).disturb(bus::Module::brake, Disturbance::bus_fault, false);
  CHECK(failures(count_by(count_by(mended, 1).run(300ms), 0)) == "WDC-COUNT");
}

}  // namespace
}  // namespace steertwin::spec::watchdog
