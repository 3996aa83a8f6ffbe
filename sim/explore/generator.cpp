#include "sim/explore/generator.hpp"

#include <fmt/format.h>

#include "sim/explore/actors/script.hpp"

namespace steertwin::sim::explore {
namespace {

Object some_initial_state(Dice& dice) {
  const std::array speeds_mps{0.0, dice.between(-5, 5), dice.between(3, 15), dice.between(3, 15),
                              dice.between(10, 40)};
  const double speed_mps = dice.one_of(speeds_mps);
  Object initial{{"speed_mps", speed_mps}};
  if (speed_mps == 0) {
    initial["gear"] = dice.one_of({"park", "park", "drive", "reverse", "neutral"});
  }
  if (std::abs(speed_mps) < 5 && dice.chance(0.3)) {
    initial["steering_angle_deg"] = dice.between(-450, 450);
  }
  return initial;
}

/// Real crystals, and clocks that wrap during the run.
void vary_clocks(Dice& dice, const Script::Stage& stage, Object& parameters) {
  constexpr double kWrapUs = 4'294'967'296;
  for (const bus::Module module : bus::modules_of(stage.platform)) {
    const std::string prefix = fmt::format("clock.{}_", bus::name_of(module));
    if (dice.chance(0.2)) {
      parameters[prefix + "drift_ppm"] = dice.whole(-100, 100);
    }
    if (dice.chance(0.3)) {
      parameters[prefix + "phase_us"] = dice.whole(0, 999);
    }
    if (dice.chance(0.3)) {
      const double wrap_s = dice.between(0.001, stage.duration_s);
      parameters[prefix + "start_us"] = std::round(kWrapUs - 1e6 * wrap_s);
    }
  }
  if (dice.chance(0.2)) {
    parameters["clock.host_drift_ppm"] = dice.whole(-200, 200);
  }
}

/// Those that the datasheets call configurable, which the judges follow.
void vary_settings(Dice& dice, Object& parameters) {
  if (dice.chance(0.15)) {
    parameters["firmware.override_torque_nm"] = dice.between(2.5, 6);
  }
  if (dice.chance(0.25)) {
    parameters["watchdog.trips_on_disable"] = 0;
  }
  if (dice.chance(0.1)) {
    parameters["watchdog.decel_mps2"] = dice.between(0.5, 3);
  }
}

Object some_parameters(Dice& dice, const Script::Stage& stage, const Overrides& overrides) {
  Object parameters = Object::object();
  vary_clocks(dice, stage, parameters);
  // A library need not take them.
  if (!bus::is_oscc(stage.platform) && overrides.firmware == FirmwareSource::built_in) {
    vary_settings(dice, parameters);
  }
  for (const auto* values : {&overrides.base_parameters, &overrides.parameters}) {
    for (const ParameterValue& value : *values) {
      parameters.erase(value.name);
    }
  }
  return parameters;
}

RigConfig config_with(const Object& parameters, bus::Platform platform,
                      const Overrides& overrides) {
  std::vector<ParameterValue> values = overrides.all_parameters();
  for (const auto& member : parameters.items()) {
    values.push_back({.name = member.key(), .text = member.value().dump()});
  }
  Scenario scenario;
  scenario.config = default_config(platform);
  apply_parameters(values, overrides.firmware, scenario);
  return scenario.config;
}

/// Each run has only some of an actor's moves. With all of them, one would keep undoing another,
/// and the states that take a while to reach would never come.
std::vector<Move> some_moves(Dice& dice, const Actor& actor) {
  std::vector<Move> weighted;
  while (weighted.empty()) {
    for (const Move& move : actor.moves) {
      weighted.insert(weighted.end(), dice.chance(0.6) ? static_cast<std::size_t>(move.weight) : 0,
                      move);
    }
  }
  return weighted;
}

void play(const Actor& actor, double pace_s, Script& script) {
  Dice& dice = script.dice();
  const std::vector<Move> moves = some_moves(dice, actor);
  const double own_pace_s = pace_s * dice.spread(0.5, 2);
  script.begin_actor();
  if (actor.enter != nullptr) {
    script.wait(dice.chance(0.3) ? 0 : dice.spread(0.001, 2));
    actor.enter(script);
  }
  for (script.wait_for_cue(own_pace_s); !script.is_over(); script.wait_for_cue(own_pace_s)) {
    dice.one_of(moves).make(script);
  }
}

}  // namespace

Json random_scenario(bus::Platform platform, std::uint64_t seed, const Overrides& overrides) {
  Dice dice{seed};
  // Hectic runs find races, and calm ones let the car settle, which the ULC's requirements need.
  const double pace_s = dice.spread(0.2, 8);
  const Object initial = some_initial_state(dice);
  Script::Stage stage{.platform = platform,
                      .duration_s = std::round(std::min(4 + 8 * pace_s, 40.0)),
                      .speed_mps = initial["speed_mps"],
                      .counts = dice.chance(0.35)};
  const Object parameters = some_parameters(dice, stage, overrides);
  const RigConfig config = config_with(parameters, platform, overrides);
  stage.override_torques_nm = override_torques_nm(config);
  stage.max_angle_deg = config.firmware.steering.max_angle_deg;

  Script script{dice, stage};
  for (const std::vector<Actor>& actors :
       {bus::is_oscc(platform) ? oscc_hosts() : dataspeed_hosts(), world_actors(platform)}) {
    for (const Actor& actor : actors) {
      if (dice.chance(actor.share)) {
        play(actor, pace_s, script);
      }
    }
  }
  const Object document{{"version", 1},
                        {"platforms", Object::array({bus::name_of(platform)})},
                        {"duration", stage.duration_s},
                        {"seed", seed},
                        {"initial", initial},
                        {"parameters", parameters},
                        {"timeline", script.timeline()}};
  return JsonDocument{"", document.dump()}.root();
}

}  // namespace steertwin::sim::explore
