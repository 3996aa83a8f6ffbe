#include "sim/rig/rig.hpp"

#include <doctest/doctest.h>
#include <fmt/format.h>

#include <algorithm>
#include <fstream>
#include <memory>
#include <set>

#include "sim/catalog/parameters.hpp"
#include "sim/library/firmware_library.hpp"
#include "tests/sim/support.hpp"

namespace steertwin::sim {
namespace {

using namespace std::chrono_literals;
using Texts = std::vector<std::string>;

constexpr std::string_view kSteering = R"("duration": 2, "initial": {"speed_mps": 10}, "timeline": [
    {"at": 0, "send": "SteeringCommand", "every": "20ms", "signals": {"EN": 1, "SCMD": 30}}])";

void run_until(Rig& rig, Time end) {
  while (rig.next_event() <= end) {
    rig.advance_to(rig.next_event());
  }
}

TEST_CASE("the digest follows the seed, and not the tracing") {
  Scenario scenario = scenario_of(kSteering);
  const std::uint64_t digest = run(scenario).digest;
  CHECK(Recording{scenario}.result.digest == digest);
  scenario.seed = 2;
  CHECK(run(scenario).digest != digest);
}

TEST_CASE("a copy of a rig goes on alone, to the same end") {
  Scenario scenario = scenario_of(kSteering);
  const std::uint64_t digest = run(scenario).digest;
  SUBCASE("with the built-in firmware") {}
  SUBCASE("with a library's") {
    FirmwareLibrary{CORE_LIBRARY}.install_in(scenario);
  }
  auto original = std::make_unique<Rig>(scenario.config, scenario.initial, scenario.seed);
  original->apply(scenario.timeline.at(0).action, 0s);
  run_until(*original, 100ms);
  Rig copy = *original;
  run_until(*original, 200ms);
  original.reset();
  run_until(copy, 2s);
  CHECK(copy.digest() == digest);
  CHECK(copy.events().entries().size() == 1);
}

TEST_CASE("a library's firmware without a clone call cannot be copied") {
  const LibraryFirmware sketch{SharedLibrary{SKETCH_LIBRARY}, bus::Platform::oscc_v1_1};
  CHECK_THROWS_WITH_AS(std::ignore = sketch.clone(), doctest::Contains{"steertwin_firmware_clone"},
                       LibraryError);
}

TEST_CASE("a copy of a library is unloaded, even one with a unique symbol") {
  const auto any_copy_mapped = [] {
    std::string maps;
    std::getline(std::ifstream{"/proc/self/maps"}, maps, '\0');
    return maps.find("memfd:steertwin-library") != std::string::npos;
  };
  SharedLibrary::Handle copy = SharedLibrary{SKETCH_LIBRARY}.load_copy();
  CHECK(any_copy_mapped());
  copy.reset();
  CHECK_FALSE(any_copy_mapped());
}

TEST_CASE("the module's clock has its drift and phase, and the monitors allow for them") {
  Overrides overrides;
  overrides.add_setting("clock.steering_drift_ppm=-5000");
  overrides.add_setting("clock.steering_phase_us=900");
  const Recording recording{scenario_of(R"("duration": 3)", overrides)};
  const auto reports = recording.frames_with_id(0x065);
  CHECK(std::chrono::abs(reports.at(100).time - reports.at(0).time - 2010050us) < 20us);
  CHECK(reports.at(0).time % 1ms > 130us);
  CHECK(reports.at(0).time % 1ms < 190us);
  CHECK(recording.result.passed());
}

TEST_CASE("the modules see the car only in samples, and late") {
  VehicleNetwork network{{.period_ms = 10, .latency_ms = 25}, {}};
  std::vector<int> seen;
  for (std::int16_t ms = 1; ms <= 80; ++ms) {
    if (network.sample_due(ms * 1ms)) {
      const auto health = ms == 30 ? VehicleNetwork::Health::silent : VehicleNetwork::Health::sound;
      network.send(ms * 1ms, {.steering_angle_decideg = ms}, health);
    }
    seen.push_back(network.latest(ms * 1ms).data.steering_angle_decideg);
  }
  CHECK(seen.at(33) == 0);
  CHECK(seen.at(34) == 10);
  CHECK(seen.at(44) == 20);
  CHECK(seen.at(63) == 20);
  CHECK(seen.at(64) == 40);
}

TEST_CASE("every disengagement and refusal is an event with its first cause") {
  const RunResult result = run(scenario_of(R"("duration": 9, "initial": {"speed_mps": 20},
    "timeline": [
      {"at": 0, "send": "SteeringCommand", "every": "20ms", "signals": {"EN": 1, "CMD_TYPE": 1}},
      {"at": 0.5, "update": "SteeringCommand", "signals": {"CMD_TYPE": 0}},
      {"at": 1, "update": "SteeringCommand", "signals": {"EN": 0}},
      {"at": 1.5, "update": "SteeringCommand", "signals": {"EN": 1}},
      {"at": 2, "set": {"driver.torque_nm": {"table": [[0, 0], [0.2, 4], [0.3, 0]]}}},
      {"at": 4, "frame": "064#00000200"},
      {"at": 5, "fault": "sensor_open", "channel": 2, "for": 0.1},
      {"at": 5.5, "stop": "SteeringCommand"},
      {"at": 6, "send": "SteeringCommand", "every": "20ms", "signals": {"EN": 1}},
      {"at": 6.51, "send": "SteeringCommand"},
      {"at": 7, "fault": "module_hang", "module": "steering", "for": 0.5},
      {"at": 8, "stop": "SteeringCommand"}])",
                                           {}, "ford_u6"));
  Texts told;
  for (const EventLog::Entry& entry : result.events.entries()) {
    if (entry.event.transition != firmware::Transition::engaged) {
      told.push_back(EventLog::what(entry) + ": " + result.events.cause(entry));
    }
  }
  CHECK(told == Texts{"steering engagement refused: this platform does not support torque mode",
                      "steering disengaged: the host sent EN = 0",
                      "steering disengaged: driver override: the column torque reached 3.5 Nm",
                      "steering disengaged: torque sensor fault",
                      "steering engagement refused: EN has not risen since the last fault",
                      "steering disengaged: the module hung",
                      "steering disengaged: no command for 100 ms"});
  CHECK(result.passed());
}

TEST_CASE("a diverging model ends the run as a failure, with no NaN in its traces") {
  const Recording recording{scenario_of(R"("duration": 5,
    "initial": {"speed_mps": 10},
    "parameters": {"tyres.standstill_damping_ns_per_m": 100000, "tyres.caster_trail_m": 0.1,
                   "steering.pinion_inertia_kgm2": 0.005, "steering.pinion_damping_nms_per_rad": 0,
                   "steering.end_stop_stiffness_nm_per_rad": 100000, "steering.end_stop_deg": 90},
    "timeline": [{"at": 0, "set": {"driver.torque_nm": 20}}])")};
  CHECK(std::ranges::count(failures_in(recording.result.checks), "The model stays finite") == 1);
  CHECK(recording.result.duration < 5s);
  CHECK(std::ranges::all_of(recording.signal("steering.angle_deg"),
                            [](double angle_deg) { return std::isfinite(angle_deg); }));
}

TEST_CASE("\"violates\" passes only if the requirement does break") {
  const Scenario scenario = scenario_of(R"("duration": 1, "violates": ["STEER-TIMEOUT"],
    "timeline": [{"at": 0, "send": "SteeringCommand", "every": "108ms", "signals": {"EN": 1}}])");
  CHECK(failures_in(run(scenario).checks) == Texts{"STEER-TIMEOUT"});
  Scenario slow = scenario;
  slow.config.firmware.steering.command_timeout_ms = 110;
  CHECK(run(slow).passed());
}

TEST_CASE("each parameter has its own name and field, a source, and a default within its range") {
  for (const bus::Platform platform : bus::kDataspeedPlatforms) {
    RigConfig config = default_config(platform);
    std::set<std::string_view> names;
    std::set<const void*> fields;
    for (const Parameter& parameter : parameters_of(config)) {
      CAPTURE(parameter.name);
      CHECK(names.insert(parameter.name).second);
      CHECK(fields
                .insert(std::visit([](auto field) -> const void* { return &field[0]; },
                                   parameter.field))
                .second);
      CHECK_NOTHROW(parameter.set(parameter.value()));
      CHECK_FALSE(parameter.source.empty());
    }
  }
}

TEST_CASE("at either end of any parameter's range, a run ends with finite results") {
  const Scenario nominal = scenario_of(R"("duration": 0.4, "initial": {"speed_mps": 10},
    "timeline": [{"send": "SteeringCommand", "every": "20ms", "signals": {"EN": 1, "SCMD": 90}},
                 {"send": "UlcCommand", "every": "20ms", "signals": {"PEDALS": 1, "LIN_VEL": 20}},
                 {"at": 0.3, "set": {"driver.grip": 1}}],
    "expect": [{"always": "abs(steering.angle_deg) + abs(vehicle.speed_mps) < 10000"}])");
  Scenario scenario = nominal;
  for (const Parameter& parameter : parameters_of(scenario.config)) {
    for (const double value : {parameter.range.min, parameter.range.max}) {
      scenario.config = nominal.config;
      parameter.set(parameter.is_text() ? parameter.value() : fmt::format("{}", value));
      CAPTURE(parameter.name);
      CHECK(run(scenario).checks.at(0).status == spec::Status::passed);
    }
  }
}

}  // namespace
}  // namespace steertwin::sim
