#include <fmt/format.h>

#include "bus/frame_text.hpp"
#include "sim/catalog/faults.hpp"
#include "sim/explore/actors/script.hpp"

namespace steertwin::sim::explore {
namespace {

// The driver.

void push_wheel(Script& script) {
  Dice& dice = script.dice();
  const double threshold_nm = dice.one_of(script.stage().override_torques_nm);
  const std::array torques_nm{dice.near(threshold_nm, 1.5), dice.near(threshold_nm, 1.5),
                              dice.either_way(dice.near(1.5, 1)), dice.between(-12, 12)};
  const double over_s = dice.chance(0.3) ? 0 : dice.spread(0.01, 1);
  script.add({{"set", {{"driver.torque_nm", dice.one_of(torques_nm)}}}, {"over", over_s}});
  script.wait(over_s + script.span_s());
  script.add({{"set", {{"driver.torque_nm", 0}}}, {"over", over_s}});
}

void hold_wheel(Script& script) {
  Dice& dice = script.dice();
  const Object arms{{"driver.grip", dice.spread(0.02, 1)},
                    {"driver.angle_deg", dice.either_way(dice.spread(1, 600))}};
  script.add({{"set", arms}, {"over", dice.spread(0.05, 1)}});
  script.wait(dice.spread(0.1, 3));
  script.set("driver.grip", 0);
}

void press_pedal(Script& script) {
  Dice& dice = script.dice();
  const char* const pedal = dice.one_of({"driver.brake", "driver.throttle"});
  const double travel = dice.spread(0.003, 1);
  script.pulse(pedal, travel, 0, script.span_s());
}

void move_lever(Script& script) {
  script.set("driver.gear", script.dice().whole(1, 5));
}

void move_stalk(Script& script) {
  script.set("driver.turn_signal", script.dice().whole(0, 2));
}

void press_ok(Script& script) {
  script.pulse("button.LDOK", 1, 0, script.span_s());
}

// The car's surroundings.

void disturb_supply(Script& script) {
  Dice& dice = script.dice();
  const double supply_v = dice.near(dice.one_of({6, 9, 9, 16}), 3);
  script.pulse("supply.power_v", supply_v, 12, script.span_s());
}

void disturb_ignition(Script& script) {
  Dice& dice = script.dice();
  const double ignition_v = dice.near(dice.one_of({2, 9}), 2);
  script.pulse("supply.ignition_v", ignition_v, 12, script.span_s());
}

void change_grade(Script& script) {
  Dice& dice = script.dice();
  const double grade_percent = dice.either_way(dice.chance(0.8) ? dice.between(0, 6) : 15);
  script.add({{"set", {{"road.grade_percent", grade_percent}}}, {"over", dice.spread(0.2, 3)}});
}

// Frames that no host should send.

/// Of a message of the platform or of none, with any content.
std::string some_frame(Script& script, bool of_host) {
  Dice& dice = script.dice();
  std::vector<const bus::Message*> messages;
  for (const bus::Message& message : bus::messages_of(script.stage().platform)) {
    if (message.host_may_send() == of_host) {
      messages.push_back(&message);
    }
  }
  const bus::Message& message = *dice.one_of(messages);
  bus::Frame frame{.id = dice.chance(0.9) ? message.id
                                          : static_cast<std::uint32_t>(dice.below(0x800))};
  frame.dlc = static_cast<std::uint8_t>(dice.chance(0.6) ? message.dlc : dice.whole(0, 8));
  frame.extended = dice.chance(0.1);
  frame.remote = dice.chance(0.1);
  for (int byte = 0; byte < 8; ++byte) {
    frame.payload = frame.payload << 8U | dice.one_of<std::uint64_t>({0, 0xFF, dice.below(256)});
  }
  if (bus::is_oscc(script.stage().platform) && dice.chance(0.7)) {
    message.signals.front().encode(frame.payload, message.signals.front().preset);
  }
  frame.payload &= bus::payload_mask(frame.size());
  std::string text;
  bus::append_frame(text, frame);
  return text;
}

void send_garbage(Script& script) {
  script.add({{"frame", some_frame(script, true)}});
}

void forge_report(Script& script) {
  script.add({{"frame", some_frame(script, false)}});
}

// Faults. They come from the catalog, so that a new one is searched without more ado.

std::string_view some_module(Script& script, FaultKind kind) {
  std::span<const bus::Module> modules = bus::modules_of(script.stage().platform);
  const bus::Module module = script.dice().one_of(modules);
  return bus::name_of(can_befall(kind, module) ? module : bus::Module::steering);
}

std::string_view some_message(Script& script) {
  std::vector<std::string_view> names;
  for (const bus::Message& message : bus::messages_of(script.stage().platform)) {
    const bool matters = message.host_may_send() || message.name.ends_with("Report");
    names.insert(names.end(), matters ? 4 : 1, message.name);
  }
  return script.dice().one_of(names);
}

/// Null leaves it at its default.
Object some_option(Script& script, std::string_view key, FaultKind kind) {
  Dice& dice = script.dice();
  const std::initializer_list<std::pair<std::string_view, std::function<Object()>>> options{
      {"channel", [&] { return dice.whole(1, 2); }},
      {"module", [&] { return some_module(script, kind); }},
      {"node", [&] { return name_of(dice.one_of(nodes_of(script.stage().platform))); }},
      {"message", [&] { return some_message(script); }},
      {"probability", [&] { return dice.spread(0.02, 1); }},
      {"count",
       [&] {
         return dice.one_of({1, 2, 3, 4, 5, 16, 32});
       }},
      {"delay", [&] { return dice.spread(0.001, 0.3); }},
      {"every", [&] { return dice.spread(0.0002, 0.02); }},
      {"data", [&] { return some_frame(script, true); }},
      {"rate_v_per_s", [&] { return dice.either_way(dice.spread(0.05, 50)); }},
      {"noise_v", [&] { return dice.spread(0.01, 1); }},
      {"supply_v",
       [&] {
         return dice.near(dice.one_of({6, 9}), 3);
       }},
      {"torque_nm", [&] { return dice.either_way(dice.spread(2, 150)); }},
  };
  for (const auto& [name, draw] : options) {
    if (name == key) {
      return draw();
    }
  }
  return nullptr;
}

template <bool OnBus>
void inject_fault(Script& script) {
  Dice& dice = script.dice();
  std::vector<FaultInfo> faults = faults_of(script.stage().platform);
  std::erase_if(faults, [](const FaultInfo& fault) { return is_of_the_bus(fault.kind) != OnBus; });
  const FaultInfo fault = dice.one_of(faults);
  Object action{{"fault", fault.name}};
  for (const FaultInfo::Option& option : fault.options) {
    if (option.required || dice.chance(0.6)) {
      if (Object value = some_option(script, option.key, fault.kind); !value.is_null()) {
        action[std::string{option.key}] = std::move(value);
      }
    }
  }
  const double span_s = script.span_s();
  action["for"] = span_s;
  script.add(action);
  // Faults may overlap, but never as many as the limit.
  script.wait(span_s / 4);
}

}  // namespace

std::vector<Actor> world_actors(bus::Platform platform) {
  std::vector<Move> controls{{4, press_pedal}, {1, move_lever}};
  if (!bus::is_oscc(platform)) {
    controls.insert(controls.end(), {{1, move_stalk}, {2, press_ok}});
  }
  return {
      {0.4, nullptr, {{4, push_wheel}, {1, hold_wheel}}},
      {0.3, nullptr, controls},
      {0.2, nullptr, {{2, disturb_supply}, {1, disturb_ignition}, {2, change_grade}}},
      {0.3, nullptr, {{1, inject_fault<false>}}},
      {0.25, nullptr, {{1, inject_fault<true>}}},
      {0.15, nullptr, {{3, send_garbage}, {1, forge_report}}},
  };
}

}  // namespace steertwin::sim::explore
