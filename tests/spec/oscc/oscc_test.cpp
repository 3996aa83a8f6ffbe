#include <doctest/doctest.h>

#include <algorithm>

#include "tests/spec/script.hpp"

namespace steertwin::spec {
namespace {

using namespace std::chrono_literals;
using bus::Platform;

constexpr bus::Time kEnd = 1s;

/// Replaces the reports from `from` on. They come at 5 ms, 25 ms and so on.
Script shows(Script script, bus::Time from, const Signals& signals) {
  return script.drop("SteeringReport", from, kEnd)
      .every(20ms, from, kEnd, "SteeringReport", signals);
}

Script recorded(Platform platform = Platform::oscc_v1_1) {
  return shows(Script{platform}, 5ms, {});
}

Script disabled(Platform platform = Platform::oscc_v1_1) {
  return recorded(platform).power_up(0s, bus::Module::steering);
}

/// Enabled at 10 ms, with a command every 50 ms up to `last_command`.
Script enabled(bus::Time last_command = kEnd, Platform platform = Platform::oscc_v1_1) {
  return shows(disabled(platform), 25ms, {{"ENABLED", 1}})
      .at(10ms, "SteeringEnable", {})
      .every(50ms, 50ms, last_command + 1ms, "SteeringCommand", {});
}

/// The module's fault report at `time`, and then reports that say so.
Script trips(Script script, bus::Time time, int dtcs) {
  const bus::Time next_report = (time + 15ms) / 20ms * 20ms + 5ms;
  script.at(time, "FaultReport", {{"ORIGIN", 1}, {"DTCS", dtcs}});
  return shows(script, next_report, {{"OVERRIDE", dtcs / 2}, {"DTCS", dtcs}});
}

TEST_CASE("The OSCC judge has an unexercised check for each requirement that the wire shows") {
  for (const Platform platform : bus::kOsccPlatforms) {
    const std::vector<Check> checks = Judge{platform, {}, {}}.finish(1s);
    for (const RequirementInfo& info : all_requirements()) {
      CAPTURE(info.id);
      const bool on_wire = info.id != "OSCC-SPOOF" && info.id != "OSCC-HANDOVER";
      const bool has_check = std::ranges::count(checks, info.id, &Check::requirement) > 0;
      CHECK(has_check == (on_wire && applies_to(info.requirement, platform)));
      CHECK(applies_to(info.requirement, platform) == info.id.starts_with("OSCC-"));
    }
    CHECK(std::ranges::count(checks, Status::not_exercised, &Check::status) == std::ssize(checks));
  }
}

TEST_CASE("OSCC-ENABLE: it switches when it is told to, and only then") {
  CHECK(enabled().status("OSCC-ENABLE", kEnd) == "passed");
  CHECK(disabled().at(10ms, "SteeringEnable", {}).failures(kEnd) == "OSCC-ENABLE");
  CHECK(enabled().drop("SteeringEnable", 0s, kEnd).failures(kEnd) == "OSCC-ENABLE");
  CHECK(shows(enabled(), 105ms, {}).failures(kEnd) == "OSCC-ENABLE");

  const Script told_to_stop = enabled().raw(95ms, "055#05CC");
  CHECK(told_to_stop.failures(kEnd) == "OSCC-ENABLE");
  CHECK(shows(told_to_stop, 105ms, {}).failures(kEnd) == "none");
}

TEST_CASE("OSCC-ENABLE: a frame that crosses a report may show in it or in the next") {
  const Script crossing = enabled().at(104ms, "SteeringDisable", {});
  CHECK(shows(crossing, 105ms, {}).failures(kEnd) == "none");
  CHECK(shows(crossing, 125ms, {}).failures(kEnd) == "none");
  CHECK(shows(crossing, 145ms, {}).failures(kEnd) == "OSCC-ENABLE");
}

TEST_CASE("OSCC-ENABLE: a fault excuses a refusal for as long as it stands") {
  const Script released = shows(trips(enabled(), 110ms, 2), 305ms, {});
  CHECK(Script{released}.at(290ms, "SteeringEnable", {}).failures(kEnd) == "none");
  CHECK(Script{released}.at(310ms, "SteeringEnable", {}).failures(kEnd) == "OSCC-ENABLE");

  for (const Disturbance cause : {Disturbance::sensor_fault, Disturbance::hands_on_wheel}) {
    Script at_zero = disabled().disturb(cause, 100ms, 150ms);
    CHECK(at_zero.at(110ms, "SteeringEnable", {}).failures(kEnd) == "none");
    CHECK(at_zero.at(310ms, "SteeringEnable", {}).failures(kEnd) == "OSCC-ENABLE");
  }
}

TEST_CASE("An OSCC log may start enabled, and does not show why an enable was refused") {
  CHECK(shows(recorded(), 5ms, {{"ENABLED", 1}}).failures(200ms) == "none");
  const Script refused = recorded().at(110ms, "SteeringEnable", {});
  CHECK(refused.failures(kEnd) == "none");
  CHECK(refused.named("An enable had no effect", kEnd).status == Status::note);
}

TEST_CASE("OSCC-MAGIC: a malformed frame does nothing") {
  for (const char* const enable : {"054#05CD", "054#05", "054#R8", "00000054#05CC"}) {
    CAPTURE(enable);
    CHECK(disabled().raw(10ms, enable).status("OSCC-MAGIC", kEnd) == "passed");
    CHECK(enabled().drop("SteeringEnable", 0s, kEnd).raw(10ms, enable).failures(kEnd) ==
          "OSCC-MAGIC");
  }
  for (const char* const stop : {"055#CC05", "099#0000000000000000"}) {
    CHECK(enabled().raw(95ms, stop).failures(kEnd) == "none");
    CHECK(shows(enabled().raw(95ms, stop), 105ms, {}).failures(kEnd) == "OSCC-MAGIC");
  }
  const Script short_command = enabled(100ms).raw(300ms, "064#05CCD007D0");
  CHECK(trips(short_command, 351ms, 0).failures(kEnd) == "none");
  CHECK(trips(short_command, 551ms, 0).failures(kEnd) == "OSCC-MAGIC");
}

TEST_CASE("OSCC-REPORT: the period and the format, but not the reserved bytes") {
  const auto with_report = [](std::string_view frame) {
    return disabled().drop("SteeringReport", 105ms, 106ms).raw(105ms, frame).failures(kEnd);
  };
  CHECK(with_report("065#05CC000000A1B2C3") == "none");
  CHECK(with_report("065#05CC000000") == "OSCC-REPORT");
  CHECK(with_report("065#05CC020000000000") == "OSCC-REPORT");
  CHECK(with_report("065#05CC000004000000") == "OSCC-REPORT");
  CHECK(with_report("065#0000000000000000") == "OSCC-MAGIC");
  CHECK(with_report("123#00") == "OSCC-REPORT");
  CHECK(disabled().failures(kEnd + 30ms) == "OSCC-REPORT");
  CHECK(Script{Platform::oscc_v1_1}.every(16384us, 0s, kEnd, "SteeringReport", {}).failures(kEnd) ==
        "OSCC-REPORT");
}

TEST_CASE("OSCC-TIMEOUT: a fault report is due 250 ms after the last command or enable") {
  CHECK(trips(enabled(100ms), 351ms, 0).status("OSCC-TIMEOUT", kEnd) == "passed");
  CHECK(trips(enabled(0s), 261ms, 0).status("OSCC-TIMEOUT", kEnd) == "passed");
  CHECK(trips(enabled(100ms), 358ms, 0).failures(kEnd) == "OSCC-TIMEOUT");
  CHECK(enabled(100ms).failures(360ms) == "OSCC-TIMEOUT");
  CHECK(enabled(100ms).at(353ms, "SteeringCommand", {}).failures(500ms) == "OSCC-TIMEOUT");
  CHECK(enabled(100ms).at(300ms, "SteeringEnable", {}).failures(400ms) == "OSCC-TIMEOUT");
}

TEST_CASE("OSCC-TIMEOUT: an enable that overtakes the fault report starts it afresh") {
  const Script script =
      enabled(100ms).at(351ms, "SteeringEnable", {}).at(352ms, "FaultReport", {{"ORIGIN", 1}});
  CHECK(trips(script, 602ms, 0).failures(kEnd) == "none");
  CHECK(trips(script, 622ms, 0).failures(kEnd) == "OSCC-TIMEOUT");
}

TEST_CASE("OSCC-TIMEOUT: an early one fails only if no other node can have reported it") {
  const Script unproven = trips(enabled(100ms), 331ms, 0);
  CHECK(unproven.failures(kEnd) == "none");
  CHECK(unproven.named("A timeout was reported", kEnd).time == 331ms);
  CHECK(shows(enabled(100ms), 325ms, {}).at(326ms, "FaultReport", {{"ORIGIN", 1}}).failures(kEnd) ==
        "OSCC-TIMEOUT");
}

TEST_CASE("OSCC-TIMEOUT: oscc_v1_2 has none") {
  const Script silent = enabled(100ms, Platform::oscc_v1_2);
  CHECK(silent.status("OSCC-TIMEOUT", kEnd) == "passed");
  CHECK(shows(silent, 365ms, {}).at(366ms, "FaultReport", {{"ORIGIN", 1}}).failures(kEnd) ==
        "OSCC-TIMEOUT");
}

TEST_CASE("OSCC-SENSOR and OSCC-OVERRIDE: a DTC rises from an enabled module, and disables it") {
  for (const int dtc : {1, 2}) {
    const std::string id = dtc == 1 ? "OSCC-SENSOR" : "OSCC-OVERRIDE";
    CHECK(trips(enabled(), 110ms, dtc).status(id, kEnd) == "passed");
    CHECK(trips(disabled(), 110ms, dtc).failures(kEnd) == id);
    const Script insisted = trips(enabled(), 110ms, dtc).at(210ms, "SteeringEnable", {});
    CHECK(shows(insisted, 225ms, {{"ENABLED", 1}, {"OVERRIDE", dtc / 2}, {"DTCS", dtc}})
              .failures(kEnd) == id);
  }
  CHECK(shows(trips(enabled(), 110ms, 2), 125ms, {{"OVERRIDE", 1}}).failures(kEnd) ==
        "OSCC-OVERRIDE");
}

TEST_CASE("OSCC-FAULT-ONCE: a missing fault report fails, and a second one is noted") {
  const Script unreported = shows(enabled(), 105ms, {{"DTCS", 1}});
  const auto reported = [&](bus::Time time, int origin, int dtcs) {
    return Script{unreported}.at(time, "FaultReport", {{"ORIGIN", origin}, {"DTCS", dtcs}});
  };
  CHECK(unreported.failures(kEnd) == "OSCC-FAULT-ONCE");
  CHECK(reported(106ms, 1, 1).failures(kEnd) == "none");
  CHECK(reported(115ms, 1, 1).failures(kEnd) == "OSCC-FAULT-ONCE");
  CHECK(reported(95ms, 2, 1).failures(kEnd) == "OSCC-FAULT-ONCE");
  CHECK(reported(95ms, 1, 0).failures(kEnd) == "OSCC-FAULT-ONCE");

  const Script repeated = reported(95ms, 1, 1).at(96ms, "FaultReport", {{"ORIGIN", 1}});
  CHECK(repeated.failures(kEnd) == "none");
  CHECK(repeated.named("A steering fault was reported", kEnd).time == 96ms);
}

TEST_CASE("OSCC-FAULT-PEER: a fault report of any origin disables it") {
  for (const int origin : {0, 1, 2, 77}) {
    const Script told = enabled().at(95ms, "FaultReport", {{"ORIGIN", origin}});
    CHECK(told.failures(kEnd) == "OSCC-FAULT-PEER");
    CHECK(shows(told, 105ms, {}).status("OSCC-FAULT-PEER", kEnd) == "passed");
  }
}

TEST_CASE("The OSCC judge blames nothing on a hang or a bus fault, and ignores the rest") {
  Script hung = enabled().drop("SteeringReport", 100ms, kEnd);
  hung.disturb(Disturbance::module_hung, 100ms, 500ms).power_up(500ms, bus::Module::steering);
  CHECK(shows(hung, 510ms, {}).failures(kEnd) == "none");
  CHECK(shows(hung, 510ms, {{"ENABLED", 1}}).failures(kEnd) == "OSCC-ENABLE");

  const auto drops_during = [](Disturbance disturbance) {
    return shows(enabled(), 105ms, {}).disturb(disturbance, 90ms, 200ms).failures(kEnd);
  };
  CHECK(drops_during(Disturbance::bus_fault) == "none");
  CHECK(drops_during(Disturbance::supply_fault) == "OSCC-ENABLE");
  CHECK(enabled().power_up(500ms, bus::Module::brake).failures(kEnd) == "none");
}

TEST_CASE("A host that speaks the other version of OSCC is named in a note") {
  const Script script =
      disabled().raw(50ms, "081#0000").raw(110ms, "080#05CC").raw(120ms, "082#05CC00000000");
  const Check note = script.named("The host speaks", kEnd);
  CHECK(note.status == Status::note);
  CHECK(note.message ==
        "the host speaks oscc_v1_2: frames came on 0x080, 0x082 from 0.110000 s, and this "
        "oscc_v1_1 module ignores them");
  CHECK(script.failures(kEnd) == "none");
  CHECK_THROWS(static_cast<void>(script.named("The host speaks", 100ms)));
}

}  // namespace
}  // namespace steertwin::spec
