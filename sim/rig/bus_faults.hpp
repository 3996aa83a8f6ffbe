#pragma once

#include "bus/can_bus.hpp"
#include "sim/car/active_faults.hpp"
#include "sim/timeline/action.hpp"

namespace steertwin::sim {

/// Nodes are attached in the order of their names.
constexpr bus::NodeId id_of(Node node) {
  return static_cast<bus::NodeId>(node);
}
constexpr bus::NodeId id_of(bus::Module module) {
  return bus::index_of(module);
}

/// Brings the bus into line with a fault that has just begun or ended, and is now in `active` or
/// not.
void apply_to_bus(const action::SetFault& action, const ActiveFaults& active, std::uint64_t seed,
                  Time now, bus::CanBus& bus);

/// Whether the wire may no longer show what the modules sent and heard. Faults on other nodes'
/// frames leave it a true record, and so do error frames.
[[nodiscard]] bool falsifies_wire(const Fault& fault);

}  // namespace steertwin::sim
