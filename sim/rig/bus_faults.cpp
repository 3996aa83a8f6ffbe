#include "sim/rig/bus_faults.hpp"

namespace steertwin::sim {
namespace {

bus::FrameFault frame_fault_of(const Fault& fault, std::uint64_t seed) {
  using Kind = bus::FrameFault::Kind;
  constexpr std::array kKinds{Kind::drop, Kind::delay, Kind::duplicate, Kind::corrupt};
  const auto index =
      static_cast<std::size_t>(fault.kind) - static_cast<std::size_t>(FaultKind::frame_drop);
  return {.kind = kKinds.at(index),
          .id = fault.message_id,
          .sender = fault.node ? std::optional{id_of(*fault.node)} : std::nullopt,
          .probability = fault.probability,
          .delay = fault.span,
          .count = fault.count,
          .seed = Random{seed + fault.handle * kGoldenStep, "frame fault"}.bits()};
}

/// There is one babbling node, and the latest such fault has it.
void update_babbler(const ActiveFaults& active, Time now, bus::CanBus& bus) {
  const Fault* latest = nullptr;
  for (const ActiveFault& each : active.all()) {
    latest = each.fault.kind == FaultKind::babbling_node ? &each.fault : latest;
  }
  const bus::NodeId babbler = id_of(Node::babbler);
  bus.set_babbling(babbler, std::nullopt, Time::zero(), now);
  bus.set_powered(babbler, latest != nullptr, now);
  if (latest != nullptr) {
    bus.set_babbling(babbler, latest->frame, latest->span, now);
  }
}

}  // namespace

void apply_to_bus(const action::SetFault& action, const ActiveFaults& active, std::uint64_t seed,
                  Time now, bus::CanBus& bus) {
  const Fault& fault = action.fault;
  if (is_of_frames(fault.kind) && action.active) {
    bus.begin_fault(fault.handle, frame_fault_of(fault, seed));
  } else if (is_of_frames(fault.kind)) {
    bus.end_fault(fault.handle);
  } else if (fault.kind == FaultKind::babbling_node) {
    update_babbler(active, now, bus);
  } else if (fault.kind == FaultKind::node_cut_off) {
    bus.set_connected(id_of(*fault.node), !active.effects().cut_off.at(id_of(*fault.node)), now);
  }
}

bool falsifies_wire(const Fault& fault) {
  const bool alters_frames = is_of_frames(fault.kind) && fault.kind != FaultKind::frame_corrupt;
  const bool of_a_module = fault.node != Node::host && fault.node != Node::gateway;
  return (alters_frames || fault.kind == FaultKind::node_cut_off) && of_a_module;
}

}  // namespace steertwin::sim
