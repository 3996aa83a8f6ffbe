#include "sim/scenario/scenario_reader.hpp"

#include <doctest/doctest.h>
#include <fmt/format.h>

#include "sim/input/text_file.hpp"
#include "tests/sim/support.hpp"

namespace steertwin::sim {
namespace {

using namespace std::chrono_literals;
using namespace std::string_literals;
using Cases = std::vector<std::pair<std::string, std::string_view>>;

std::string error_in(std::string_view text) {
  try {
    std::ignore = read_scenario("test.json", text, {});
  } catch (const InputError& error) {
    return error.what();
  }
  return "no error";
}

/// Puts each case in the place of the % in `frame`, and looks for its text in the error.
void check_errors(std::string_view frame, const Cases& cases) {
  for (const auto& [filling, expected] : cases) {
    std::string text = fmt::format(R"({{"version": 1, "platforms": ["fca_wk2"], {}}})", frame);
    const std::string error = error_in(text.replace(text.find('%'), 1, filling));
    INFO(filling.substr(0, 100), " gave ", error);
    CHECK(error.starts_with("test.json:1"));
    CHECK(error.find(expected) != std::string::npos);
  }
}

TEST_CASE("an error names the file, the line, the path, the cause and the nearest name") {
  CHECK(
      error_in(R"({"version": 1, "platforms": ["fca_wk2"], // comment
    "duration": 1,
    "timeline": [{"at": 0, "set": {}},
      {"at": 1, "send": "SteeringCommand", "signals": {"SCDM": 1
    }}]})")
          .starts_with(
              R"(test.json:4: timeline[1].signals.SCDM: unknown signal "SCDM"; did you mean "SCMD"?)"));
  CHECK(error_in("{\n  \"version\": 1,\n}").starts_with("test.json:3:1: not valid JSON"));
}

TEST_CASE("mistakes in the file as a whole") {
  CHECK(error_in(" \n") == "test.json: the file is empty");
  CHECK(error_in("[]") == "test.json:1: expected an object {...}, but found a list");
  CHECK(error_in(R"({"platforms": [], "duration": 1})").ends_with("\"version\" is missing"));
  CHECK(error_in(R"({"version": 2, "new": 0})").ends_with("reads version 1, not 2"));
  CHECK(error_in(R"({"version": 1, "platforms": ["fca_wk3"]})").find("mean \"fca_wk2\"") !=
        std::string::npos);
  CHECK(error_in(R"({"version": 1, "platforms": []})").ends_with("nothing would run"));
  check_errors("%", {{R"("durration": 1)", "did you mean \"duration\""},
                     {R"("duration": 1, "Duration": 2)", "duplicate key"},
                     {R"("duration": 0)", "above zero"},
                     {R"("duration": "-1s")", "negative"},
                     {R"("duration": "3 weeks")", "expected a time"},
                     {R"("duration": "nan")", "expected a time"},
                     {R"("duration": true)", "expected a time"},
                     {R"("duration": 1e999)", "not valid JSON"},
                     {R"("duration": "101h")", "limit of 100 hours"},
                     {R"("duration": )" + std::string(100'000, '['), "limit of 64 levels"}});
  check_errors(R"("duration": 1, %)",
               {{R"("seed": 1.5)", "whole number"},
                {R"("initial": {"speed": 3})", "did you mean \"speed_mps\""},
                {R"("initial": {"speed_mps": 3, "gear": "park"})", "cannot move"},
                {R"("initial": {"speed_mps": 3, "gear": "reverse"})", "negative in reverse"},
                {R"("initial": {"steering_angle_deg": 600})", "outside the range"},
                {R"("parameters": {"vehicle.mass": 1})", "did you mean \"vehicle.mass_kg\""},
                {R"("parameters": {"vehicle.mass_kg": 0})", "500 to 6000 kg"},
                {R"("parameters": {"trace.period_ms": 1.5})", "not a whole number"},
                {R"("violates": ["STEER-TIMOUT"])", "did you mean \"STEER-TIMEOUT\""},
                {R"("variables": {"a": [1]})", "a variable holds"},
                {R"("variables": {"grab": 1}, "seed": "$garb")", "did you mean \"grab\""}});
}

TEST_CASE("mistakes in the timeline") {
  check_errors(R"("duration": 1, "timeline": [{"at": 0, %}])",
               {{R"("sned": "SteeringCommand")", "did you mean \"send\""},
                {R"("every": 1)", "needs one of the keys"},
                {R"("stop": "SteeringCommand", "frame": "064#")", "entry of their own"},
                {R"("send": "SteeringReport")", "the host does not send"},
                {R"("send": "SteeringCommand", "every": "1us")", "limit of 100 us"},
                {R"("send": "SteeringCommand", "every": 1, "jitter": 2)", "longer than the period"},
                {R"("send": "SteeringCommand", "dlc": 16)", "0 to 15"},
                {R"("send": "SteeringCommand", "dlc": 2, "signals": {"EN": 1})", "does not reach"},
                {R"("update": "SteeringCommand", "signals": {})", "no stream"},
                {R"("stop": "SteeringCommand")", "no stream"},
                {R"("frame": "064#123")", "two hex digits"},
                {R"("set": {"driver.torque": 1})", "did you mean \"driver.torque_nm\""},
                {R"("set": {"driver.grip": 2})", "0 to 1"},
                {R"("fault": "sensor_open", "channel": 3)", "channel"},
                {R"("fault": "gremlins")", "sensor_open"}});
}

TEST_CASE("values must fit their signal's bits") {
  check_errors(
      R"("duration": 1, "timeline": [{"send": "SteeringCommand", "every": 1, "signals": {%}}])",
      {{R"("SCMD": 3276.8)", "-3276.8 to 3276.7 deg"},
       {R"("SCMD": 256, "CMD_TYPE": 1)", "Nm"},
       {R"("SCMD": {"sine": {"amplitude": 4000, "frequency_hz": 1}})", "16 bits of SCMD"},
       {R"("SCMD": {"table": [[1, 0], [0, 1]]})", "must not fall"},
       {R"("EN": 2)", "0 to 1"},
       {R"("EN": 0.7)", "whole number"},
       {R"("SVEL": -4)", "0 to 1020"},
       {R"("SVEL": 1)", "means 500"},
       {R"("CMD_TYPE": {"count": 1})", "plain value"}});
  check_errors(
      R"("duration": 1, "timeline": [)"
      R"({"send": "SteeringCommand", "every": 1, "signals": {"SCMD": 300}}, %])",
      {{R"({"update": "SteeringCommand", "signals": {"CMD_TYPE": 1}})", "300 is outside"}});
}

TEST_CASE("mistakes in expectations") {
  check_errors(
      R"("duration": 1, "expect": [{%}])",
      {{R"("allways": "time_s > 0")", "did you mean \"always\""},
       {R"("always": "SteeringReport.ANGEL > 0")", "did you mean \"SteeringReport.ANGLE\""},
       {R"("always": "time_s = 1")", "equality is written =="},
       {R"("always": "0 < time_s < 1")", "do not chain"},
       {R"("always": "abs(time_s < 1")", "expected ), at column 12"},
       {R"("always": "time_s <")", "at the end"},
       {R"("always": "(time_s < 1) + 1 > 0")", "cannot be used as a number"},
       {R"("always": "sqrt(time_s) > 0")", "unknown function"},
       {R"("always": ")" + std::string(1000, '(') + '"', "limit of 64 levels"},
       {R"("always": ")" + std::string(5000, '1') + '"', "limit of 4096"},
       {R"("from": 2, "to": 1, "never": "time_s")", "ends before it starts"},
       {R"("whenever": "time_s", "eventually": "time_s")", "\"within\" is missing"}});
}

TEST_CASE("names and units are read in any letter case") {
  const Scenario scenario = scenario_of(R"("DURATION": "1.5 MS", "Initial": {"Gear": "DRIVE"},
    "timeline": [{"Send": "steeringcommand", "signals": {"en": 1}}])",
                                        {}, "Ford_U6");
  CHECK(scenario.duration == 1500us);
  CHECK(scenario.initial.gear == Gear::drive);
  CHECK(std::get<action::SendFrame>(scenario.timeline.at(0).action).frame.payload == 0x1'0000);
}

TEST_CASE("variables stand anywhere, and --set changes them") {
  constexpr std::string_view kMembers = R"("variables": {"span": 20, "speed": 3},
    "name": "$speed m/s for $5", "duration": "${span}ms", "initial": {"speed_mps": "-$speed"},
    "expect": [{"always": "vehicle.speed_mps < $speed"}])";
  Overrides overrides;
  overrides.add_setting("span=30");
  const Scenario scenario = scenario_of(kMembers, overrides);
  CHECK(scenario.name == "3 m/s for $5");
  CHECK(scenario.duration == 30ms);
  CHECK(scenario.initial.gear == Gear::reverse);
  CHECK(run(scenario).checks.at(0).margin == 6);
}

TEST_CASE("a parameter comes from the last of default, file, scenario and --set") {
  Overrides overrides;
  overrides.base_parameters = {{"vehicle.mass_kg", "1000"}, {"vehicle.wheelbase_m", "2"}};
  overrides.add_setting("vehicle.steering_ratio=12");
  const models::VehicleParameters vehicle =
      scenario_of(
          R"("duration": 1, "parameters": {"vehicle.wheelbase_m": 3, "vehicle.steering_ratio": 11})",
          overrides)
          .config.plant.vehicle;
  CHECK(vehicle.cg_position == 0.44);
  CHECK(vehicle.mass_kg == 1000);
  CHECK(vehicle.wheelbase_m == 3);
  CHECK(vehicle.steering_ratio == 12);
}

TEST_CASE("what is valid but idle gets a note") {
  const Scenario scenario = scenario_of(R"("duration": 1,
    "timeline": [{"at": 2, "set": {"driver.angle_deg": 5}}])");
  CHECK(scenario.notes.size() == 2);
}

TEST_CASE("text is read in the encodings and line ends that editors save") {
  const std::string expected = "{\u00B0\n";
  for (const std::string& bytes :
       {"{\xC2\xB0\n"s, "\xEF\xBB\xBF{\xC2\xB0\r\n"s, "{\xB0\r"s, "\xFF\xFE{\0\xB0\0\n\0"s,
        "{\0\xB0\0\n\0"s, "\xFE\xFF\0{\0\xB0\0\n"s, "\0{\0\xB0\0\n"s,
        "\xFF\xFE\0\0{\0\0\0\xB0\0\0\0\n\0\0\0"s}) {
    CHECK(decode_text(bytes) == expected);
  }
  CHECK_THROWS_AS(std::ignore = decode_text("\x7F"
                                            "ELF\2\1\1\0\0"s),
                  InputError);
  CHECK_THROWS_AS(std::ignore = decode_text("\xFF\xFE{\0\xB0"s), InputError);
}

}  // namespace
}  // namespace steertwin::sim
