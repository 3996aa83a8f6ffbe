#include <doctest/doctest.h>
#include <fmt/format.h>

#include "tests/sim/support.hpp"

namespace steertwin::sim {
namespace {

using namespace std::chrono_literals;
using doctest::Approx;

std::vector<bus::TimedFrame> commands_of(std::string_view members) {
  return Recording{scenario_of(members)}.frames_with_id(0x064);
}

std::vector<int> field_of(const std::vector<bus::TimedFrame>& frames, std::string_view signal) {
  const bus::BitField bits =
      bus::message_of(bus::Platform::fca_wk2, "SteeringCommand").signal(signal).bits;
  std::vector<int> values;
  values.reserve(frames.size());
  for (const bus::TimedFrame& timed : frames) {
    values.push_back(static_cast<int>(bits.read(timed.frame.payload)));
  }
  return values;
}

std::vector<long> whole_milliseconds_of(const std::vector<bus::TimedFrame>& frames) {
  std::vector<long> times_ms;
  times_ms.reserve(frames.size());
  for (const bus::TimedFrame& timed : frames) {
    times_ms.push_back(timed.time / 1ms);
  }
  return times_ms;
}

TEST_CASE("a new stream replaces the old in its phase, and signals left out are zero") {
  const auto frames = commands_of(R"("duration": 0.1, "timeline": [
    {"at": "5ms", "send": "SteeringCommand", "every": "20ms", "signals": {"SCMD": 1, "SVEL": 8}},
    {"at": "30ms", "send": "SteeringCommand", "every": "30ms", "signals": {"SCMD": 2}}])");
  CHECK(whole_milliseconds_of(frames) == std::vector<long>{5, 25, 45, 75});
  CHECK(field_of(frames, "SCMD") == std::vector{10, 10, 20, 20});
  CHECK(field_of(frames, "SVEL") == std::vector{2, 2, 0, 0});
}

TEST_CASE("at equal times, actions come first in file order, and then the streams") {
  const auto frames = commands_of(R"("duration": 0.1, "timeline": [
    {"at": "40ms", "stop": "SteeringCommand"},
    {"at": 0, "send": "SteeringCommand", "every": "20ms", "signals": {"SCMD": 1, "SVEL": 8}},
    {"at": "20ms", "update": "SteeringCommand", "signals": {"SCMD": 4}},
    {"at": "20ms", "send": "SteeringCommand", "signals": {"SCMD": 2}},
    {"at": "20ms", "frame": "064#1E00"}])");
  CHECK(field_of(frames, "SCMD") == std::vector{10, 20, 30, 40});
  CHECK(field_of(frames, "SVEL") == std::vector{2, 0, 0, 2});
}

TEST_CASE("a counter wraps, and carries on through updates and new streams") {
  const auto frames = commands_of(R"("duration": "55ms", "timeline": [
    {"at": 0, "send": "SteeringCommand", "every": "10ms", "signals": {"COUNT": 253}},
    {"at": "5ms", "update": "SteeringCommand", "signals": {"COUNT": {"count": 1}}},
    {"at": "15ms", "update": "SteeringCommand", "signals": {"EN": 1}},
    {"at": "35ms", "send": "SteeringCommand", "every": "10ms", "signals": {"COUNT": {"count": 3}}}])");
  CHECK(field_of(frames, "COUNT") == std::vector{253, 254, 255, 0, 3, 6});
}

TEST_CASE("a torque command has its own scale, and \"dlc\" shortens the frame") {
  const auto frames = commands_of(R"("duration": 0.1, "timeline": [
    {"send": "SteeringCommand", "dlc": 3, "signals": {"SCMD": -5, "CMD_TYPE": "torque"}},
    {"send": "SteeringCommand", "every": 1, "signals": {"SCMD": 5, "CMD_TYPE": true}}])");
  CHECK(frames.at(0).frame == bus::Frame{.id = 0x064, .dlc = 3, .payload = 0x80'FD80});
  CHECK(frames.at(1).frame.payload == 0x80'0280);
}

TEST_CASE("jitter stays within its bounds and does not add up; drift does") {
  const auto frames = commands_of(R"("duration": 10, "timeline": [
    {"at": "10ms", "send": "SteeringCommand", "every": "20ms", "jitter": "3ms"}])");
  Time earliest{};
  Time latest{};
  for (std::size_t index = 0; index < frames.size(); ++index) {
    const Time offset = frames[index].time - frames[0].time - static_cast<long>(index) * 20ms;
    earliest = std::min(earliest, offset);
    latest = std::max(latest, offset);
  }
  CHECK(bus::to_milliseconds(earliest) == Approx(-3).epsilon(0.05));
  CHECK(bus::to_milliseconds(latest) == Approx(3).epsilon(0.15));  // it may wait for a frame

  const auto drifting =
      commands_of(R"("duration": 10.1, "parameters": {"clock.host_drift_ppm": 1000},
    "timeline": [{"send": "SteeringCommand", "every": "10s"}])");
  CHECK(whole_milliseconds_of(drifting) == std::vector<long>{0, 9990});
}

TEST_CASE("waveforms have the values that their keys say") {
  const auto torques = [](std::string_view waveform) {
    const Recording recording{scenario_of(
        R"("duration": 3, "timeline": [{"set": {"driver.torque_nm": 1}},
           {"at": 1, "set": {"driver.torque_nm": )" +
        std::string{waveform} + "}}]")};
    const std::vector<double>& rows = recording.signal("driver.torque_nm");
    return std::vector{rows.at(100), rows.at(125), rows.at(150), rows.at(300)};
  };
  const auto near = [](const std::vector<double>& seen, const std::vector<double>& expected) {
    return std::ranges::equal(seen, expected, [](double a, double b) { return a == Approx(b); });
  };
  CHECK(near(torques(R"({"ramp": {"to": 2, "over": 1}})"), {1, 1.25, 1.5, 2}));
  CHECK(near(torques(R"({"ramp": {"from": -2, "to": 2, "over": 1}})"), {-2, -1, 0, 2}));
  CHECK(
      near(torques(R"({"sine": {"amplitude": 2, "frequency_hz": 1, "offset": 1}})"), {1, 3, 1, 1}));
  CHECK(near(torques(R"({"sine": {"amplitude": 1, "frequency_hz": 1, "phase_deg": 90}})"),
             {1, 0, -1, 1}));
  CHECK(near(torques(R"({"chirp": {"amplitude": 1, "from_hz": 0, "to_hz": 2, "over": 1}})"),
             {0, std::sin(std::numbers::pi / 8), 1, 0}));
  CHECK(near(torques(R"({"table": [[0.25, 2], ["750ms", 0], [0.75, -1]]})"), {2, 2, 1, -1}));
}

TEST_CASE("an input acts from its time on, never before") {
  const Recording recording{scenario_of(R"("duration": 1.01, "parameters": {"trace.period_ms": 1},
    "timeline": [{"at": 1, "set": {"driver.torque_nm": 2}}])")};
  CHECK(recording.signal("steering.rate_degps").at(1000) == 0);
  CHECK(recording.signal("steering.rate_degps").at(1001) > 0);
}

TEST_CASE("overlapping faults last until the later one ends") {
  const Recording recording{scenario_of(R"("duration": 1, "timeline": [
    {"at": 0.1, "fault": "sensor_open", "channel": 1, "for": 0.3},
    {"at": 0.2, "fault": "sensor_open", "channel": 1, "for": 0.5}])")};
  CHECK(recording.signal("sensor.channel_1_v").at(69) == 0);
  CHECK(recording.signal("sensor.channel_1_v").at(70) > 2);
}

/// The commands of a loop on a signal that stands at 36 km/h from the first report on.
std::vector<int> loop_outputs(std::string_view law, std::string_view then = R"({"set": {}})") {
  return field_of(commands_of(fmt::format(R"("duration": 0.55, "initial": {{"speed_mps": 10}},
    "timeline": [{{"send": "SteeringCommand", "every": "100ms", "signals":
      {{"SCMD": {{"pid": {{"measured": "SteeringReport.SPEED", {}}}}}}}}}, {}])",
                                          law, then)),
                  "SCMD");
}

TEST_CASE("a loop gives its offset until it hears something, and then its three terms") {
  CHECK(loop_outputs(R"("target": 38, "kp": 3, "ki": 10, "kd": 5, "offset": 1)") ==
        std::vector{10, 70, 90, 110, 130, 150});
  const auto falling = field_of(commands_of(R"("duration": 0.35, "timeline": [
    {"send": "BrakeCommand", "every": "10ms", "signals": {"COUNT": {"count": 1}}},
    {"at": "5ms", "send": "SteeringCommand", "every": "100ms", "signals":
      {"SCMD": {"pid": {"measured": "BrakeCommand.COUNT", "target": 0, "kp": 0, "kd": 0.2}}}}])"),
                                "SCMD");
  CHECK(falling == std::vector{0, -200, -200, -200});
}

TEST_CASE("a loop does not wind up, and a new law takes over its integral") {
  const auto outputs = loop_outputs(R"("target": 38, "kp": 0, "ki": 10, "max": 3)", R"(
    {"at": "450ms", "update": "SteeringCommand", "signals":
      {"SCMD": {"pid": {"measured": "SteeringReport.SPEED", "target": 35, "kp": 0, "ki": 10}}}})");
  CHECK(outputs == std::vector{0, 0, 20, 30, 30, 20});
}

TEST_CASE("a ramp takes over from a loop's output, and a ramp of its target from the measurement") {
  CHECK(loop_outputs(R"("target": 38, "kp": 3)", R"({"at": "200ms", "update": "SteeringCommand",
    "signals": {"SCMD": {"ramp": {"to": 0, "over": "300ms"}}}})") ==
        std::vector{0, 60, 60, 40, 20, 0});
  CHECK(loop_outputs(R"("target": {"ramp": {"to": 46, "over": 1}}, "kp": 1)") ==
        std::vector{0, 10, 20, 30, 40, 50});
}

TEST_CASE("a loop with no limits of its own saturates on the scale that is selected") {
  const auto frames = commands_of(R"("duration": 0.05, "timeline": [
    {"at": "30ms", "send": "SteeringCommand", "every": "1s", "signals": {"CMD_TYPE": 1,
      "SCMD": {"pid": {"measured": "SteeringReport.SPEED", "target": 1000, "kp": 1}}}}])");
  CHECK(field_of(frames, "SCMD") == std::vector{32'767});
}

}  // namespace
}  // namespace steertwin::sim
