#include <doctest/doctest.h>
#include <fmt/format.h>

#include "sim/invariants/steering/steering_invariants.hpp"
#include "tests/sim/support.hpp"

// An invariant is worth only the faults that it catches. Each case plants one.
namespace steertwin::sim {
namespace {

using namespace std::chrono_literals;

/// Whether the invariant on `requirement` fails once `setting` has bent the firmware or the board.
bool caught(std::string_view requirement, std::string_view setting, std::string_view timeline,
            std::string_view platform = "fca_wk2") {
  const std::string members =
      fmt::format(R"("duration": 4, "initial": {{"speed_mps": 20}}, "timeline": [{}])", timeline);
  CHECK(run(scenario_of(members, {}, platform)).passed());
  Overrides overrides;
  overrides.add_setting(setting);
  const RunResult result = run(scenario_of(members, overrides, platform));
  return std::ranges::any_of(result.checks, [&](const spec::Check& check) {
    return check.requirement == requirement && check.name.ends_with("(true state)") &&
           check.status == spec::Status::failed;
  });
}

std::string engaged(std::string_view signals, std::string_view then = R"({"at": 0, "set": {}})") {
  return fmt::format(
      R"({{"send": "SteeringCommand", "every": "20ms", "signals": {{"EN": 1{}}}}}, {})", signals,
      then);
}

TEST_CASE("a relay that stays closed in a hang is caught") {
  CHECK(caught("STEER-DISABLED", "board.relay_watchdog_ms=30",
               engaged("", R"({"at": 1, "fault": "module_hang", "module": "steering"})")));
}

TEST_CASE("an override at the wrong true torque is caught, either way") {
  const auto lean = [](double torque_nm) {
    return engaged("",
                   fmt::format(R"({{"set": {{"driver.torque_nm": {}}}, "over": 3}})", torque_nm));
  };
  CHECK(caught("STEER-OVERRIDE", "sensor.sensitivity_v_per_nm=0.23", lean(3.8)));
  CHECK(caught("STEER-OVERRIDE", "sensor.sensitivity_v_per_nm=0.27", lean(3.4)));
}

TEST_CASE("a gate that is too wide or too narrow is caught") {
  const auto lean_then_engage = [](double torque_nm) {
    return fmt::format(R"({{"set": {{"driver.torque_nm": {}}}, "over": 2}},
      {{"at": 3, "send": "SteeringCommand", "every": "20ms", "signals": {{"EN": 1, "SVEL": 4}}}})",
                       torque_nm);
  };
  CHECK(
      caught("STEER-ENGAGE-GATE", "firmware.gate_torque_nm=1.8", lean_then_engage(1.7), "ford_u6"));
  CHECK(
      caught("STEER-ENGAGE-GATE", "firmware.gate_torque_nm=1.2", lean_then_engage(1.3), "ford_u6"));
}

TEST_CASE("a wheel that turns too fast is caught") {
  CHECK(caught("STEER-RATE", "firmware.default_rate_degps=600", engaged(R"(, "SCMD": 400)")));
}

TEST_CASE("a wrong torque, and a bump at a change of mode, are caught") {
  const std::string timeline = engaged(
      "", R"({"at": 1, "update": "SteeringCommand", "signals": {"CMD_TYPE": 1, "SCMD": 1}})");
  CHECK(caught("STEER-TORQUE-MODE", "servo.max_spoof_nm=0.9", timeline));
  CHECK(caught("STEER-TORQUE-MODE", "firmware.torque_slew_nm_per_s=1000", timeline));
}

TEST_CASE("a chime that is too short or too long is caught") {
  const std::string timeline = engaged("", R"({"at": 1, "stop": "SteeringCommand"})");
  CHECK(caught("STEER-CHIME", "firmware.chime_ms=950", timeline));
  CHECK(caught("STEER-CHIME", "firmware.chime_ms=1060", timeline));
}

TEST_CASE("a sensor fault that is seen late or early is caught") {
  const auto open_for = [](std::string_view span) {
    return engaged(
        "", fmt::format(R"({{"at": 1, "fault": "sensor_open", "channel": 1, "for": "{}"}})", span));
  };
  CHECK(caught("STEER-SENSOR", "firmware.sensor_fault_ms=25", open_for("1s")));
  CHECK(caught("STEER-SENSOR", "firmware.sensor_fault_ms=12", open_for("16ms")));
}

TEST_CASE("a relay that is closed unasked, and a chime with no cause, are caught") {
  SteeringInvariants invariants{default_config(bus::Platform::fca_wk2)};
  for (Time now = 1ms; now < 10ms; now += 1ms) {
    invariants.on_tick({.now = now, .sensor_volts = {2.5, 2.5}, .spoofing = true, .chime = true});
  }
  std::vector<spec::Check> checks;
  invariants.append_checks(checks);
  CHECK(failures_in(checks) == std::vector<std::string>{"STEER-DISABLED", "STEER-CHIME"});
}

}  // namespace
}  // namespace steertwin::sim
