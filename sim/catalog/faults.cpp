#include "sim/catalog/faults.hpp"

namespace steertwin::sim {

std::string_view name_of(Node node) {
  switch (node) {
    case Node::host:
      return "host";
    case Node::babbler:
      return "babbler";
    case Node::gateway:
      return "gateway";
    default:
      return bus::name_of(static_cast<bus::Module>(node));
  }
}

std::vector<Node> nodes_of(bus::Platform platform) {
  std::vector<Node> nodes{Node::host};
  for (const bus::Module module : bus::modules_of(platform)) {
    nodes.push_back(static_cast<Node>(module));
  }
  if (bus::is_oscc(platform)) {
    nodes.push_back(Node::gateway);
  }
  return nodes;
}

std::vector<FaultInfo> faults_of(bus::Platform platform) {
  using enum FaultKind;
  using Option = FaultInfo::Option;
  constexpr Option kChannel{.key = "channel", .required = true};
  constexpr Option kSensorOf{"module", "steering"};
  constexpr Option kModule{.key = "module", .required = true};
  constexpr Option kMessage{"message"};
  constexpr Option kSender{"node"};
  constexpr Option kProbability{"probability", "1"};
  constexpr Option kCount{"count"};
  // clang-format off
  std::vector<FaultInfo> faults{
      {sensor_open, "sensor_open", {kChannel, kSensorOf},
       "A channel of the torque or pedal sensor reads 0 V"},
      {sensor_short, "sensor_short", {kChannel, kSensorOf}, "It is shorted to the 5 V supply"},
      {sensor_stuck, "sensor_stuck", {kChannel, kSensorOf}, "It keeps the voltage that it had"},
      {sensor_drift, "sensor_drift", {kChannel, kSensorOf, {"rate_v_per_s", "0.5"}},
       "An offset on it grows steadily"},
      {sensor_noise, "sensor_noise", {kChannel, kSensorOf, {"noise_v", "0.1"}},
       "It gains noise of this standard deviation"},
      {supply_sag, "supply_sag", {{"supply_v", "8"}}, "The supply falls to this voltage"},
      {ignition_cycle, "ignition_cycle", {{"for", "500ms"}}, "The ignition is off"},
      {calibration_lost, "calibration_lost", {},
       "The car forgets its steering centre, until it recovers or the fault ends"},
      {vehicle_bus_silent, "vehicle_bus_silent", {}, "The car's own network sends nothing"},
      {vehicle_bus_frozen, "vehicle_bus_frozen", {}, "It repeats its last sample"},
      {module_hang, "module_hang", {kModule},
       "The firmware stops, and powers up afresh when the fault ends"},
      {module_reset, "module_reset", {kModule, {"for", "10ms"}},
       "The module is held in reset, off the bus, and then powers up"},
      {road_impulse, "road_impulse", {{"torque_nm", "20"}, {"for", "20ms"}},
       "The road strikes the rack with this torque at the pinion"},
      {frame_drop, "frame_drop", {kMessage, kSender, kProbability, kCount},
       "Frames are lost before they reach the wire"},
      {frame_delay, "frame_delay", {kMessage, kSender, kProbability, kCount, {"delay", "10ms"}},
       "Frames are held back"},
      {frame_duplicate, "frame_duplicate", {kMessage, kSender, kProbability, kCount},
       "Frames are sent twice"},
      {frame_corrupt, "frame_corrupt", {kMessage, kSender, kProbability, kCount},
       "Attempts to send end in an error frame, and are repeated"},
      {babbling_node, "babbling_node", {{"data", "000#0000000000000000"}, {"every", "0s"}},
       "Another node sends this frame, back to back or at a period"},
      {node_cut_off, "node_cut_off", {{.key = "node", .required = true}},
       "A node neither hears the bus nor is heard"},
  };
  // clang-format on
  if (bus::is_oscc(platform)) {
    std::erase_if(faults, [](const FaultInfo& info) { return info.kind == calibration_lost; });
  }
  return faults;
}

}  // namespace steertwin::sim
