#include "sim/scenario/scenario_reader.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "sim/catalog/platforms.hpp"
#include "sim/input/json_fields.hpp"
#include "sim/input/limits.hpp"
#include "sim/scenario/readers/expectation_reader.hpp"
#include "sim/scenario/readers/timeline_reader.hpp"
#include "sim/scenario/scenario_writer.hpp"
#include "sim/scenario/variables.hpp"
#include "spec/evidence/timing.hpp"

namespace steertwin::sim {
namespace {

std::vector<bus::Platform> read_platforms(const Json& list) {
  std::vector<bus::Platform> platforms;
  for (const Json& name : as_list(list)) {
    const bus::Platform platform = blaming(name, [&] { return platform_named(as_text(name)); });
    if (std::ranges::find(platforms, platform) != platforms.end()) {
      throw JsonError{name, "this platform is listed twice"};
    }
    platforms.push_back(platform);
  }
  if (platforms.empty()) {
    throw JsonError{list, "it names no platform, so nothing would run"};
  }
  return platforms;
}

Gear read_gear(const Json& name, double speed_mps) {
  const auto gear = static_cast<Gear>(
      1 + as_choice(name, "gear", {"park", "reverse", "neutral", "drive", "low"}));
  const bool forward = gear == Gear::drive || gear == Gear::low;
  const bool possible =
      speed_mps == 0 || gear == Gear::neutral || (speed_mps > 0 ? forward : gear == Gear::reverse);
  if (!possible) {
    throw JsonError{name, fmt::format("the car cannot move at {} m/s in {}; speed is negative in "
                                      "reverse",
                                      speed_mps, lower_case(name.text))};
  }
  return gear;
}

InitialState read_initial(const Json& object, const RigConfig& config) {
  const Fields fields{object, {kInitialKeys.begin(), kInitialKeys.end()}};
  InitialState initial;
  if (const Json* speed = fields.find("speed_mps")) {
    initial.speed_mps = as_number(*speed, kSpeedMps, "m/s");
  }
  if (const Json* gear = fields.find("gear")) {
    initial.gear = read_gear(*gear, initial.speed_mps);
  } else if (initial.speed_mps != 0) {
    initial.gear = initial.speed_mps > 0 ? Gear::drive : Gear::reverse;
  }
  if (const Json* angle = fields.find("steering_angle_deg")) {
    const double stop_deg = config.plant.column.end_stop_deg;
    initial.steering_angle_deg = as_number(*angle, {-stop_deg, stop_deg}, "deg");
  }
  if (const Json* fuel = fields.find("fuel_percent")) {
    initial.fuel_percent = as_number(*fuel, {0, 100}, "%");
  }
  if (const Json* odometer = fields.find("odometer_km")) {
    initial.odometer_km = as_number(*odometer, {0, 500'000}, "km");
  }
  return initial;
}

void read_config(const Fields& fields, const Overrides& overrides, Scenario& scenario) {
  apply_parameters(overrides.base_parameters, overrides.firmware, scenario);
  if (const Json* parameters = fields.find("parameters")) {
    apply_parameters(read_parameters(*parameters, overrides.firmware), overrides.firmware,
                     scenario);
  }
  apply_parameters(overrides.parameters, overrides.firmware, scenario);
}

/// Of settings that are valid, but will not do what they seem to.
void add_notes_on_config(const Overrides& overrides, Scenario& scenario) {
  const RigConfig& config = scenario.config;
  const bool timeout_set =
      config.oscc.command_timeout_ms != firmware::oscc_v1_2().command_timeout_ms ||
      std::ranges::count(overrides.parameters, "firmware.command_timeout_ms",
                         &ParameterValue::name) > 0;
  if (bus::is_oscc(config.platform) && !config.oscc.times_out && timeout_set &&
      overrides.firmware == FirmwareSource::built_in) {
    scenario.notes.emplace_back(
        "firmware.command_timeout_ms does nothing while firmware.times_out is 0");
  }
  const double age_ms = config.vehicle_network.oldest_sample_ms();
  if (!bus::is_oscc(config.platform) && age_ms > bus::to_milliseconds(spec::kVehicleLag)) {
    scenario.notes.push_back(
        fmt::format("the car's data may be {} ms old, but the monitors allow for {}, and may blame "
                    "a module for the rest",
                    age_ms, bus::to_milliseconds(spec::kVehicleLag)));
  }
}

Scenario read_for_platform(const Fields& fields, bus::Platform platform,
                           const Overrides& overrides) {
  Scenario scenario;
  scenario.config = default_config(platform);
  read_config(fields, overrides, scenario);
  add_notes_on_config(overrides, scenario);
  scenario.duration = as_positive_time(fields.require("duration"));
  if (const Json* name = fields.find("name")) {
    scenario.name = as_text(*name);
  }
  if (const Json* seed = fields.find("seed")) {
    scenario.seed = as_seed(*seed);
  }
  scenario.seed = overrides.seed.value_or(scenario.seed);
  if (const Json* initial = fields.find("initial")) {
    scenario.initial = read_initial(*initial, scenario.config);
  }
  if (const Json* timeline = fields.find("timeline")) {
    read_timeline(*timeline, scenario);
  }
  if (const Json* expect = fields.find("expect")) {
    scenario.expectations = read_expectations(*expect, platform);
  }
  if (const Json* violates = fields.find("violates")) {
    for (const Json& id : as_list(*violates)) {
      scenario.violates.push_back(read_requirement(id));
    }
  }
  return scenario;
}

}  // namespace

std::vector<Scenario> read_scenario(JsonDocument document, const Overrides& overrides) {
  return document.read([&overrides](Json& root) {
    substitute_variables(root, overrides.variables);
    check_version(root);
    write_in_initial(overrides, root);
    const Fields fields{
        root,
        {"$schema", "version", "name", "description", "platforms", "duration", "seed", "variables",
         "initial", "parameters", "timeline", "expect", "violates"}};
    std::ignore = fields.require("version");

    std::vector<Scenario> scenarios;
    for (const bus::Platform platform : read_platforms(fields.require("platforms"))) {
      scenarios.push_back(read_for_platform(fields, platform, overrides));
      scenarios.back().variables = declared_variables(root);
    }
    return scenarios;
  });
}

std::vector<Scenario> read_scenario(const std::string& file_name, std::string_view text,
                                    const Overrides& overrides) {
  return read_scenario(JsonDocument{file_name, text}, overrides);
}

Json blank_scenario(bus::Platform platform) {
  const std::string text =
      fmt::format(R"({{"version": 1, "platforms": ["{}"], "duration": "{}h"}})",
                  bus::name_of(platform), limits::kDuration.count());
  return JsonDocument{"", text}.root();
}

}  // namespace steertwin::sim
