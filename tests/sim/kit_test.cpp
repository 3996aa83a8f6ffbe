#include <doctest/doctest.h>
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <memory>

#include "sim/catalog/inputs.hpp"
#include "sim/rig/rig.hpp"
#include "sim/run/plan.hpp"
#include "tests/sim/support.hpp"

namespace steertwin::sim {
namespace {

using Texts = std::vector<std::string>;

/// The bus signals whose last values differ between two runs.
Texts differences(const Recording& first, const Recording& second) {
  Texts names;
  for (std::size_t column = 0; column < first.names.size(); ++column) {
    const bool on_bus = first.names[column].front() <= 'Z';
    const double before = first.columns[column].back();
    const double after = second.columns[column].back();
    if (on_bus && before != after && !std::isnan(before)) {
      names.emplace_back(first.names[column]);
    }
  }
  return names;
}

TEST_CASE("each input that the car only reports changes its own signal, and no other") {
  for (const bus::Platform platform : bus::kDataspeedPlatforms) {
    const auto record = [platform](std::string_view setting) {
      return std::make_unique<Recording>(
          scenario_of(fmt::format(R"("duration": 0.09, "timeline": [{{"set": {{{}}}}}])", setting),
                      {}, bus::name_of(platform)));
    };
    const auto plain = record("");
    for (const InputInfo& input : inputs_of(platform)) {
      if (input.input < Input::first_reported) {
        continue;
      }
      const double value =
          input.default_value == input.range.max ? input.range.min : input.range.max;
      const auto changed = record(fmt::format(R"("{}": {})", input.name, value));
      const Texts names = differences(*plain, *changed);
      CAPTURE(input.name);
      REQUIRE(names.size() == 1);
      CHECK(changed->signal(names.front()).back() == doctest::Approx(value));
      const std::string own_name = input.name.substr(input.name.find('.'));
      CHECK((own_name.at(1) > 'Z' || names.front().ends_with(own_name)));
    }
  }
}

TEST_CASE("every report of the platform is sent, and with no fault there is no error frame") {
  for (const bus::Platform platform : bus::kDataspeedPlatforms) {
    const Recording recording{scenario_of(R"("duration": 2)", {}, bus::name_of(platform))};
    for (const bus::Message& message : bus::messages_of(platform)) {
      CAPTURE(message.name);
      CHECK(recording.frames_with_id(message.id).empty() == (message.sender == bus::Sender::host));
    }
    CHECK(recording.result.bus.error_frames == 0);
  }
}

TEST_CASE("every frame is accounted for") {
  const RunResult result = run(scenario_of(R"("duration": 2, "timeline": [
    {"send": "SteeringCommand", "every": "20ms"},
    {"at": 0.2, "fault": "frame_drop", "probability": 0.2, "for": 0.3},
    {"at": 0.6, "fault": "babbling_node", "for": 0.5},
    {"at": 1, "fault": "ignition_cycle", "for": 0.2},
    {"at": 1.9, "fault": "frame_delay", "delay": 1}])"));
  const bus::Statistics& bus = result.bus;
  for (const std::uint64_t count : {bus.frames_dropped_by_fault, bus.frames_lost_to_full_queue,
                                    bus.frames_discarded_at_power_off, bus.frames_pending}) {
    CHECK(count > 0);
  }
  CHECK(bus.frames_offered == bus.frames_delivered + bus.frames_dropped_by_fault +
                                  bus.frames_lost_to_full_queue +
                                  bus.frames_discarded_at_power_off + bus.frames_pending);
  CHECK(result.passed());
}

TEST_CASE("a watchdog trip is logged after the disengagement that caused it") {
  const RunResult result =
      run(scenario_of(R"("duration": 1, "initial": {"speed_mps": 10}, "timeline": [
    {"send": "SteeringCommand", "every": "20ms", "signals": {"EN": 1, "COUNT": {"count": 1}}},
    {"send": "ThrottleCommand", "every": "20ms", "signals": {"EN": 1}},
    {"at": 0.5, "stop": "SteeringCommand"}])"));
  Texts told;
  for (const EventLog::Entry& entry : result.events.entries().subspan(2)) {
    told.push_back(EventLog::what(entry) + ": " + result.events.cause(entry));
  }
  CHECK(told == Texts{"steering disengaged: no command for 100 ms",
                      "watchdog tripped in the steering module: the steering command timed out",
                      "watchdog tripped in the throttle module: the steering command timed out",
                      "throttle disengaged: the watchdog counter has tripped",
                      "watchdog tripped in the brake module: the steering command timed out"});
}

TEST_CASE("boards that leave out idle ticks give the same bytes and verdicts as others") {
  const Selection all{.paths = {STEERTWIN_SOURCE_DIR "/scenarios"}, .platform = {}, .shard = {}};
  for (PlannedRun& planned : plan_runs(all, {})) {
    Scenario& scenario = planned.scenario.value();
    scenario.duration = std::min<Time>(scenario.duration, std::chrono::seconds{6});
    const RunResult napping = run(scenario);
    for (Board::Config& board : scenario.config.boards) {
      board.naps = false;
    }
    scenario.config.firmware.steering.naps = false;
    CAPTURE(planned.path);
    const RunResult awake = run(scenario);
    CHECK(awake.digest == napping.digest);
    CHECK(awake.checks == napping.checks);
  }
}

/// Whether a true-state invariant on `requirement` fails once `setting` has bent the kit.
bool caught(std::string_view requirement, std::string_view setting, std::string_view timeline) {
  const std::string members =
      fmt::format(R"("duration": 20, "initial": {{"speed_mps": 12}}, "timeline": [{}])", timeline);
  CHECK(run(scenario_of(members)).passed());
  Overrides overrides;
  overrides.add_setting(setting);
  return std::ranges::any_of(
      run(scenario_of(members, overrides)).checks, [&](const spec::Check& check) {
        return check.requirement == requirement && check.name.ends_with("(true state)") &&
               check.status == spec::Status::failed;
      });
}

std::string ulc(std::string_view signals, std::string_view then = R"({"set": {}})") {
  return fmt::format(R"({{"send": "UlcCommand", "every": "20ms", "signals": {{{}}}}}, {})", signals,
                     then);
}

TEST_CASE("the kit's invariants catch planted faults") {
  CHECK(caught("ULC-SPEED", "ulc.speed_gain_per_s=0", ulc(R"("PEDALS": 1, "LIN_VEL": 20)")));
  CHECK(caught("ULC-STOP", "ulc.hold_decel_mps2=0.1", ulc(R"("PEDALS": 1)")));
  CHECK(caught("ULC-YAW", "ulc.steering_ratio=10", ulc(R"("STEER": 1, "YAW_CMD": 0.2)")));
  CHECK(caught("ULC-LATERAL", "ulc.default_lateral_mps2=4.6", ulc(R"("STEER": 1, "YAW_CMD": 1)")));
  CHECK(caught("ULC-LATERAL", "ulc.default_lateral_mps2=3", ulc(R"("STEER": 1, "YAW_CMD": 1)")));
  CHECK(caught("ULC-TIMEOUT", "firmware.chime_ms=0",
               ulc(R"("STEER": 1)", R"({"at": 1, "stop": "UlcCommand"})")));
  constexpr std::string_view kTrip = R"({"send": "SteeringCommand", "every": "20ms",
      "signals": {"EN": 1, "COUNT": {"count": 1}}}, {"at": 1, "stop": "SteeringCommand"})";
  CHECK(caught("WDC-ACTION", "firmware.chime_ms=500", kTrip));
  CHECK(caught("WDC-ACTION", "vehicle.brake_lag_ms=2000", kTrip));
  CHECK(caught(
      "STEER-POWER", "firmware.min_supply_v=7",
      R"({"send": "SteeringCommand", "every": "20ms", "signals": {"EN": 1}}, {"at": 1, "fault": "supply_sag"})"));
}

using Signals = std::initializer_list<std::pair<std::string_view, double>>;

/// Shows the invariants frames that no sound firmware would build.
class Forger {
 public:
  explicit Forger(InitialState initial) : car_{config_, initial, 1} {
    invariants_.follow_car(Time::zero(), car_);
    invariants_.on_tick(Time::zero(), car_, {}, true);
  }

  void receive(std::string_view message, Signals signals) {
    invariants_.on_frame_received(frame_of(message, signals));
  }
  void build(std::string_view message, Signals signals) {
    invariants_.on_frame_built(frame_of(message, signals), car_);
  }
  void wait(Time span) { now_ += span; }

  [[nodiscard]] std::vector<std::string> failures() const {
    std::vector<spec::Check> checks;
    invariants_.append_checks(checks);
    return failures_in(checks);
  }

 private:
  [[nodiscard]] bus::TimedFrame frame_of(std::string_view name, Signals signals) const {
    const bus::Message& message = bus::message_of(config_.platform, name);
    bus::Frame frame{.id = message.id, .dlc = static_cast<std::uint8_t>(message.dlc)};
    for (const auto& [signal, value] : signals) {
      message.signal(signal).encode(frame.payload, value);
    }
    return {.time = now_, .frame = frame};
  }

  RigConfig config_ = default_config(bus::Platform::fca_wk2);
  Car car_;
  KitInvariants invariants_{config_};
  Time now_ = std::chrono::seconds{1};
};

TEST_CASE("a shift on the move, or without permission, is caught") {
  const auto shift_fails = [](InitialState initial, Signals command) {
    Forger forger{initial};
    forger.receive("UlcCommand", command);
    forger.build("GearCommand", {{"GCMD", 2}});
    return forger.failures() == std::vector<std::string>{"ULC-SHIFT"};
  };
  CHECK_FALSE(shift_fails({.gear = Gear::drive}, {{"SHIFT", 1}}));
  CHECK_FALSE(shift_fails({.gear = Gear::park}, {{"SHIFT", 1}, {"PARK", 1}}));
  CHECK(shift_fails({.gear = Gear::park}, {{"SHIFT", 1}}));
  CHECK(shift_fails({.gear = Gear::drive}, {{"PARK", 1}}));
  CHECK(shift_fails({.speed_mps = 0.2, .gear = Gear::drive}, {{"SHIFT", 1}}));
}

TEST_CASE("a speed reference that stands short of its target is caught") {
  Forger forger{{.speed_mps = 10, .gear = Gear::drive}};
  forger.receive("UlcCommand", {{"PEDALS", 1}, {"LIN_VEL", 15}});
  for (int report = 0; report < 105; ++report) {
    CHECK(forger.failures().empty() == (report < 102));
    forger.wait(std::chrono::milliseconds{20});
    forger.receive("BrakeReport", {{"EN", 1}});
    forger.receive("ThrottleReport", {{"EN", 1}});
    forger.build("UlcReport", {{"PEDALS", 1}, {"SPEED_REF", 10}});
  }
  CHECK(forger.failures() == std::vector<std::string>{"ULC-SPEED"});
}

TEST_CASE("a trip that clears itself is caught, in each module") {
  for (const char* report : {"SteeringReport", "BrakeReport", "ThrottleReport"}) {
    Forger forger{{}};
    forger.build(report, {{"FLTWDC", 1}});
    CHECK(forger.failures().empty());
    forger.build(report, {});
    CHECK(forger.failures() == std::vector<std::string>{"WDC-CLEAR"});
  }
}

}  // namespace
}  // namespace steertwin::sim
