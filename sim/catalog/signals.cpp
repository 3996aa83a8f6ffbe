#include "sim/catalog/signals.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <vector>

#include "sim/catalog/plant_signals.hpp"

namespace steertwin::sim {
namespace {

constexpr bus::Module kSteering = bus::Module::steering;

double as_signal(bool flag) {
  return flag ? 1 : 0;
}

// clang-format off
std::vector<SignalInfo> true_signals() {
  std::vector<SignalInfo> signals{
      {"time_s", "s", "Simulated time", kPlantChanged,
       +[](const Rig& rig) { return bus::to_seconds(rig.now()); }, /*traced=*/false},  // a sink has it exactly
  };
  for (const auto& [name, unit, description, read] : plant_signals()) {
    signals.push_back({std::string{name}, unit, description, kPlantChanged, read});
  }
  signals.insert(signals.end(), {
      {"module.spoofing", "", "The relay gives the EPAS the module's signal", kModuleChanged,
       +[](const Rig& rig) { return as_signal(rig.steering_pins().relay_closed); }},
      {"module.chime", "", "The warning chime sounds", kModuleChanged,
       +[](const Rig& rig) { return as_signal(rig.steering_pins().chime); }},
      {"module.alert", "", "The lamp that shows a watchdog trip for a second", kModuleChanged,
       +[](const Rig& rig) { return as_signal(rig.steering_pins().alert_lamp); }},
      {"module.airbag_lamp", "", "Flashes while the watchdog is tripped", kModuleChanged,
       +[](const Rig& rig) { return as_signal(rig.steering_pins().airbag_lamp); }},
      {"module.dac_high", "", "12-bit code that stands in for channel 1", kModuleChanged,
       +[](const Rig& rig) { return static_cast<double>(rig.steering_pins().dac[0]); }},
      {"module.dac_low", "", "12-bit code that stands in for channel 2", kModuleChanged,
       +[](const Rig& rig) { return static_cast<double>(rig.steering_pins().dac[1]); }},
      {"bus.error_frames", "", "So far", kPlantChanged,
       +[](const Rig& rig) { return static_cast<double>(rig.bus().error_frames()); }},
  });
  return signals;
}

/// They go last, so that no column of signals.csv moves from where a release has had it.
std::vector<SignalInfo> later_signals() {
  return {
      {"epas.fault", "", "Latched: 0 none, 1 an implausible pair of voltages, 2 a jump", kPlantChanged,
       +[](const Rig& rig) { return static_cast<double>(rig.state().epas_monitor.fault); }},
  };
}

template <Node Which>
void add_error_counters(bus::Platform platform, std::vector<SignalInfo>& signals) {
  if (std::ranges::count(nodes_of(platform), Which) == 0) {
    return;
  }
  const std::string_view node = name_of(Which);
  static constexpr auto kStatusIn = [](const Rig& rig) { return rig.bus().status(id_of(Which)); };
  signals.insert(signals.end(), {
      {fmt::format("bus.{}.tec", node), "", "Transmit error counter", kPlantChanged,
       +[](const Rig& rig) { return static_cast<double>(kStatusIn(rig).tec); }},
      {fmt::format("bus.{}.rec", node), "", "Receive error counter", kPlantChanged,
       +[](const Rig& rig) { return static_cast<double>(kStatusIn(rig).rec); }},
      {fmt::format("bus.{}.state", node), "", "0 error-active, 1 error-passive, 2 bus-off", kPlantChanged,
       +[](const Rig& rig) { return static_cast<double>(kStatusIn(rig).state); }},
  });
}
// clang-format on

/// A message that every module sends means the steering module's, unless its name is qualified.
void add_message(const HeldFrames& slots, std::size_t index, const bus::Message& message,
                 std::vector<SignalInfo>& signals) {
  const auto add = [&](std::string_view prefix, bus::Module sender, bool traced) {
    for (const bus::Signal& signal : message.signals) {
      SignalInfo info{
          .name = fmt::format("{}{}.{}", prefix, message.name, signal.name),
          .unit = signal.scale.unit,
          .description = signal.description,
          .changes = message_changed(index),
          .origin = SignalInfo::OnBus{slots.slot_of(index, sender, signal.page), &signal},
          .traced = traced};
      signals.push_back(std::move(info));
    }
  };
  add("", message.module, true);
  for (const bus::Module sender :
       message.module_code ? bus::kModules : std::span<const bus::Module>{}) {
    // The peers' licence pages would be a third of all columns, and say nothing new.
    add(fmt::format("{}.", bus::name_of(sender)), sender,
        sender != kSteering && !message.multiplexer);
  }
}

std::vector<SignalInfo> build_signals(bus::Platform platform) {
  std::vector<SignalInfo> signals = true_signals();
  add_error_counters<Node::host>(platform, signals);
  add_error_counters<Node::steering>(platform, signals);
  add_error_counters<Node::brake>(platform, signals);
  add_error_counters<Node::throttle>(platform, signals);
  add_error_counters<Node::shifter>(platform, signals);
  add_error_counters<Node::gateway>(platform, signals);
  for (const InputInfo& info : inputs_of(platform)) {
    signals.push_back({.name = info.name,
                       .unit = info.unit,
                       .description = info.description,
                       .changes = kPlantChanged,
                       .origin = info.input,
                       .traced = info.input < Input::first_reported});
  }
  const std::span<const bus::Message> messages = bus::messages_of(platform);
  const HeldFrames slots{messages};
  for (std::size_t index = 0; index < messages.size(); ++index) {
    add_message(slots, index, messages[index], signals);
  }
  std::ranges::move(later_signals(), std::back_inserter(signals));
  return signals;
}

}  // namespace

std::optional<double> SignalInfo::read(const Rig& rig) const {
  if (const auto* true_value = std::get_if<TrueValue>(&origin)) {
    return (*true_value)(rig);
  }
  if (const auto* input = std::get_if<Input>(&origin)) {
    return rig.car().inputs()[*input];
  }
  const auto& [slot, signal] = std::get<OnBus>(origin);
  return rig.held_frames().read(slot, *signal);
}

std::string_view SignalInfo::present_unit(const Rig& rig) const {
  const auto* on_bus = std::get_if<OnBus>(&origin);
  if (on_bus == nullptr) {
    return unit;
  }
  return on_bus->signal->scale_in(rig.held_frames()[on_bus->slot].payload).unit;
}

std::span<const SignalInfo> signals_of(bus::Platform platform) {
  static const auto by_platform = [] {
    std::array<std::vector<SignalInfo>, bus::kPlatforms.size()> all;
    for (const bus::Platform each : bus::kPlatforms) {
      all[static_cast<std::size_t>(each)] = build_signals(each);
    }
    return all;
  }();
  return by_platform[static_cast<std::size_t>(platform)];
}

}  // namespace steertwin::sim
