#include "sim/car/active_faults.hpp"

#include <algorithm>

namespace steertwin::sim {

void ActiveFaults::begin(const ActiveFault& fault) {
  faults_.at(count_++) = fault;
  sum_up();
}

void ActiveFaults::end(std::size_t handle) {
  const std::span<ActiveFault> active{faults_.data(), count_};
  count_ -= std::ranges::remove(active, handle, [](const ActiveFault& each) {
              return each.fault.handle;
            }).size();
  sum_up();
}

void ActiveFaults::sum_up() {
  using enum FaultKind;
  effects_ = {};
  for (const ActiveFault& active : all()) {
    const Fault& fault = active.fault;
    const std::size_t module = bus::index_of(fault.module);
    effects_.sensor_faulted[module] |= is_of_a_sensor(fault.kind);
    effects_.torque_sensor_misleading |= fault.module == bus::Module::steering &&
                                         is_of_a_sensor(fault.kind) && fault.kind >= sensor_stuck;
    effects_.hung[module] |= fault.kind == module_hang;
    effects_.in_reset[module] |= fault.kind == module_reset;
    effects_.ignition_off |= fault.kind == ignition_cycle;
    effects_.calibration_lost |= fault.kind == calibration_lost;
    effects_.vehicle_bus_silent |= fault.kind == vehicle_bus_silent;
    effects_.vehicle_bus_frozen |= fault.kind == vehicle_bus_frozen;
    if (fault.kind == supply_sag) {
      effects_.max_supply_v = std::min(effects_.max_supply_v, fault.amount);
    } else if (fault.kind == road_impulse) {
      effects_.road_torque_nm += fault.amount;
    } else if (fault.kind == node_cut_off) {
      effects_.cut_off[static_cast<std::size_t>(*fault.node)] = true;
    }
  }
}

void ActiveFaults::disturb(bus::Module module, Time now, Random& random,
                           models::SensorDisturbance& sensor) const {
  for (const auto& [fault, since, stuck_v] : all()) {
    if (!is_of_a_sensor(fault.kind) || fault.module != module) {
      continue;
    }
    models::ChannelDisturbance& channel = sensor[fault.channel];
    if (fault.kind == FaultKind::sensor_drift) {
      channel.offset_v += channel.gain * fault.amount * bus::to_seconds(now - since);
    } else if (fault.kind == FaultKind::sensor_noise) {
      channel.offset_v += channel.gain * fault.amount * random.bell();
    } else if (fault.kind == FaultKind::sensor_stuck) {
      channel = {.offset_v = stuck_v, .gain = 0};
    } else {
      const bool open = fault.kind == FaultKind::sensor_open;
      channel = {.offset_v = open ? 0 : models::TorqueSensor::kSupplyV, .gain = 0};
    }
  }
}

}  // namespace steertwin::sim
