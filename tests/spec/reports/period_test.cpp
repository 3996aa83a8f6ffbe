#include <doctest/doctest.h>

#include "tests/spec/script.hpp"

namespace steertwin::spec {
namespace {

using namespace std::chrono_literals;

Trace with_period(bus::Time period, int count) {
  Trace trace = idle();
  for (int cycle = 0; cycle < count; ++cycle) {
    trace.report_after(period, {});
  }
  return trace;
}

TEST_CASE("A report may be held up by the bus latency and no more") {
  CHECK(idle().status("REPORT-PERIOD") == "passed");
  CHECK(idle().report_after(21700us, {}).report_after(18300us, {}).failures() == "none");
  CHECK(idle().report_after(21900us, {}).failures() == "REPORT-PERIOD");
  CHECK(idle().report_after(18100us, {}).failures() == "REPORT-PERIOD");
  CHECK(idle().report_after(40ms, {}).failures() == "REPORT-PERIOD");
}

TEST_CASE("A small error in the period shows once it has added up") {
  CHECK(with_period(20004us, 5000).failures() == "none");
  CHECK(with_period(19996us, 5000).failures() == "none");
  CHECK(with_period(20100us, 50).failures() == "REPORT-PERIOD");
  CHECK(with_period(19900us, 50).failures() == "REPORT-PERIOD");
}

TEST_CASE("A report has its stated length") {
  CHECK(idle().send_raw(20ms, "065#00000000000000").wait(20ms).reports(2, {}).failures() ==
        "REPORT-PERIOD");
  CHECK(idle().send_raw(20ms, "065#0000000000000000_9").wait(20ms).failures() == "REPORT-PERIOD");
}

TEST_CASE("A silent module fails, from power-up and up to the end of the run") {
  CHECK(idle().wait(21700us).failures() == "none");
  CHECK(idle().wait(21900us).failures() == "REPORT-PERIOD");
  CHECK(Trace{}.wait(23ms).failures() == "none");
  CHECK(Trace{}.wait(25ms).failures() == "REPORT-PERIOD");
  CHECK(Trace{}.report_after(25ms, {{"TMOUT", 1}}).failures() == "REPORT-PERIOD");
}

TEST_CASE("A report that cannot get onto the bus is not missing") {
  Trace trace = idle();
  for (bus::Time offset = 15ms; offset <= 30ms; offset += 250us) {
    trace.send_raw(offset, "001#0000000000000000");
  }
  CHECK(trace.wait(30ms).failures() == "none");
  CHECK(trace.wait(1ms).failures() == "REPORT-PERIOD");
}

TEST_CASE("A hang excuses silence while it lasts") {
  Trace trace = idle().begin(Disturbance::module_hung).wait(1s);
  CHECK(trace.failures() == "none");
  CHECK(trace.end(Disturbance::module_hung).power_up().wait(30ms).failures() == "REPORT-PERIOD");
  CHECK(idle().wait(50ms).begin(Disturbance::module_hung).failures() == "REPORT-PERIOD");
}

TEST_CASE("Congestion excuses late reports and the old state that they show") {
  Trace trace = engaged().stop().begin(Disturbance::bus_congested).send(30ms, {}).wait(200ms);
  trace.report_after(1ms, {{"EN", 1}}).report_after(250us, {}).end(Disturbance::bus_congested);
  CHECK(Trace{trace}.report_after(7ms, {{"TMOUT", 1}}).failures() == "none");
  CHECK(Trace{trace}.report_after(7ms, {}).failures() == "STEER-TIMEOUT");
  CHECK(Trace{trace}.wait(30ms).failures() == "REPORT-PERIOD");
}

std::string_view others_status(const Script& script, bus::Time end) {
  return name_of(script.named("All other reports", end).status);
}

TEST_CASE("Every report is due from power-up, from each module") {
  for (const bus::Platform platform : bus::kDataspeedPlatforms) {
    CHECK(others_status(Script{platform}.whole_kit(3s), 3s) == "passed");
    for (const std::string_view name : {"WheelSpeed", "FuelLevel", "UlcReport", "License"}) {
      CAPTURE(name);
      CHECK(others_status(Script{platform}.whole_kit(3s).drop(name, 2s, 2300ms), 3s) == "failed");
    }
    CHECK(Script{platform}.whole_kit(1s).drop("GearReport", 0s, 1s).status("REPORT-PERIOD", 1s) ==
          "failed");
  }
}

TEST_CASE("A peer's licence may jump in phase after a power-up, and at no other time") {
  Script script;
  script.every(250ms, 0s, 2s, "License", {{"MODULE", 5}});
  script.every(250ms, 2100ms, 3s, "License", {{"MODULE", 5}});
  CHECK(others_status(script, 3s) == "failed");
  script.power_up(1800ms, bus::Module::throttle);
  script.every(250ms, 1900ms, 3s, "License", {{"MODULE", 2}});
  script.every(1s, 1910ms, 3s, "Version", {{"MODULE", 2}});
  CHECK(others_status(script, 3s) == "passed");
}

TEST_CASE("DriverAssist may come early only with news") {
  Script script{bus::Platform::ford_u6};
  script.every(200ms, 0s, 1s, "DriverAssist", {});
  CHECK(others_status(Script{script}.every(200ms, 850ms, 2s, "DriverAssist", {{"FCWA", 1}}), 2s) ==
        "passed");
  CHECK(others_status(script.every(200ms, 850ms, 2s, "DriverAssist", {}), 2s) == "failed");
}

}  // namespace
}  // namespace steertwin::spec
