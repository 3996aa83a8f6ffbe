#include <doctest/doctest.h>

#include <algorithm>

#include "tests/spec/trace.hpp"

namespace steertwin::spec {
namespace {

using namespace std::chrono_literals;

TEST_CASE("A judge that has seen nothing has an unexercised check for each wire requirement") {
  for (const bus::Platform platform : bus::kDataspeedPlatforms) {
    const std::vector<Check> checks = Judge{platform, {}, {}}.finish(1s);
    for (const RequirementInfo& info : all_requirements()) {
      CAPTURE(info.id);
      const bool has_check = std::ranges::count(checks, info.id, &Check::requirement) > 0;
      // The chime is not on the wire, and the watchdog and the ULC have tests of their own.
      if (info.requirement != Requirement::steer_chime && info.requirement < Requirement::wdc_arm) {
        CHECK(has_check == applies_to(info.requirement, platform));
      }
    }
    CHECK(std::ranges::count(checks, Status::not_exercised, &Check::status) == std::ssize(checks));
  }
}

TEST_CASE("The engage gate is a requirement of ford_u6 alone") {
  CHECK(applies_to(Requirement::steer_engage_gate, bus::Platform::ford_u6));
  CHECK_FALSE(applies_to(Requirement::steer_engage_gate, bus::Platform::fca_wk2));
}

TEST_CASE("A steady engagement exercises only engaging and the report period") {
  const Trace trace = engaged(bus::Platform::ford_u6);
  for (const RequirementInfo& info : all_requirements()) {
    CAPTURE(info.id);
    if (info.requirement != Requirement::steer_chime && info.requirement < Requirement::wdc_arm) {
      const bool exercised = info.id == "STEER-ENGAGE" || info.id == "REPORT-PERIOD";
      CHECK(trace.status(info.id) == (exercised ? "passed" : "not_exercised"));
    }
  }
}

TEST_CASE("A log may start engaged, and says nothing of power-up") {
  Trace log{bus::Platform::fca_wk2, Trace::Start::unknown};
  log.wait(5s).reports(1, {{"EN", 1}, {"CMD", 20}}).stream({{"EN", 1}}).reports(5, {{"EN", 1}});
  CHECK(log.failures() == "none");
  CHECK(log.status("STEER-POWERUP") == "not_exercised");
}

TEST_CASE("Frames that only look like reports are passed over") {
  Trace trace = idle().send_raw(3ms, "00000065#00000000000000FF").send_raw(5ms, "065#R8");
  CHECK(trace.reports(1, {}).failures() == "none");
}

TEST_CASE("A bus fault suspends the rules, and they start again from an unknown state") {
  Trace trace = engaged().begin(Disturbance::bus_fault).stream({}).reports(10, {{"EN", 1}});
  trace.wait(300ms).end(Disturbance::bus_fault).stream({{"EN", 1}});
  CHECK(Trace{trace}.reports(30, {}).failures() == "none");
  CHECK(Trace{trace}.reports(30, {{"TMOUT", 1}}).failures() == "STEER-TIMEOUT");
  CHECK(Trace{trace}.wait(50ms).failures() == "REPORT-PERIOD");
}

TEST_CASE("More commands than the judge keeps leave it sound, and it recovers") {
  Trace trace = engaged().begin(Disturbance::bus_congested);
  for (bus::Time offset = 200ms; offset < 1s; offset += 1ms) {
    trace.send(offset, {{"EN", 1}});
  }
  trace.wait(1s).end(Disturbance::bus_congested);
  CHECK(trace.reports(1, {{"TMOUT", 1}}).reports(1, {{"EN", 1}}).failures() == "none");
  CHECK(trace.reports(1, {{"TMOUT", 1}}).failures() == "STEER-TIMEOUT");
}

}  // namespace
}  // namespace steertwin::spec
