#include "sim/rig/referee.hpp"

#include <algorithm>
#include <cmath>

#include "sim/rig/bus_faults.hpp"

namespace steertwin::sim {
namespace {

using spec::Disturbance;

/// For every module to have acted on a frame that it should not have got, and to have said so.
constexpr Time kAftermath = std::chrono::milliseconds{25};

spec::Tolerances tolerances_for(const RigConfig& config, Time bus_latency) {
  spec::Tolerances tolerances{.bus_latency = bus_latency};
  for (const Board::Config& board : config.boards) {
    tolerances.clock_drift_ppm =
        std::max(tolerances.clock_drift_ppm, std::abs(board.drift_ppm) * 1.05);
  }
  return tolerances;
}

template <typename Predicate>
bool any_module(Predicate predicate) {
  return std::ranges::any_of(bus::kModules,
                             [&](bus::Module module) { return predicate(id_of(module)); });
}

}  // namespace

spec::Settings settings_of(const firmware::Platform& firmware) {
  return {.override_torque_nm = firmware.steering.override_torque_nm,
          .watchdog_on_disable = firmware.kit.watchdog.trips_on_disable,
          .watchdog_decel_mps2 = firmware.kit.watchdog.decel_mps2};
}

Referee::Referee(const RigConfig& config)
    : judge_{{config.platform, settings_of(config.firmware), tolerances_for(config, kBusLatency)}} {
  judge_->set_disturbance(Disturbance::unlicensed, !config.firmware.kit.license.enabled,
                          Time::zero());
  for (const bus::Module module : bus::modules_of(config.platform)) {
    judge_->power_up(module, Time::zero());
    running_.insert(id_of(module));
  }
}

void Referee::review(const Car& car, Time now) {
  const ActiveFaults::Effects& effects = car.faults().effects();
  judge_->set_disturbance(Disturbance::hands_on_wheel, car.latched().driver.hands_on(), now);
  judge_->set_disturbance(Disturbance::road_load, car.rack_disturbed(), now);
  judge_->set_disturbance(Disturbance::calibration_lost, car.calibration_lost(), now);
  const double supply_v = std::round(car.supply_v() * 1000) / 1000;  // as a module measures it
  judge_->set_disturbance(Disturbance::supply_fault,
                          supply_v < spec::kMinSupplyV || supply_v > spec::kMaxSupplyV, now);
  judge_->set_disturbance(Disturbance::vehicle_bus_fault,
                          effects.vehicle_bus_silent || effects.vehicle_bus_frozen, now);
  for (const bus::Module module : bus::kModules) {
    judge_->set_disturbance(Disturbance::sensor_fault,
                            effects.sensor_faulted[bus::index_of(module)], now, module);
  }

  judge_->set_ok_button(car.inputs()[input_for(firmware::CarSignal::left_pad_ok)] != 0, now);
  judge_->set_shifting(car.state().longitudinal.powertrain.shifting(), now);

  const bool was_falsified = wire_falsified_;
  wire_falsified_ = false;
  for (const ActiveFault& active : car.faults().all()) {
    if (falsifies_wire(active.fault)) {
      wire_falsified_ = true;
      longest_delay_ = std::max(longest_delay_, active.fault.span);
    }
  }
  if (wire_falsified_ != was_falsified) {
    distrust_wire(now, now + longest_delay_ + kAftermath);
  }
}

void Referee::set_running(bus::Module module, bool running, Time now) {
  judge_->set_disturbance(Disturbance::module_hung, !running, now, module);
  if (running) {
    running_.insert(id_of(module));
    started_at_[id_of(module)] = now;
    judge_->power_up(module, now);
  } else {
    running_.erase(id_of(module));
  }
}

void Referee::observe(const bus::CanBus::Delivery& delivery, const bus::Message* message,
                      const bus::CanBus& bus) {
  const Time now = delivery.timed.time;
  if (delivery.sender < id_of(Node::host)) {
    if (now - delivery.queued_at > kBusLatency) {
      congest(now);
    }
    if (delivery.queued_at < started_at_[delivery.sender]) {
      distrust_wire(now, now + kAftermath);  // it tells of the module's life before a short hang
    }
  } else if (message != nullptr && message->sender == bus::Sender::module) {
    distrust_wire(now, now + kAftermath);  // someone else has sent a module's message
  }
  if (message != nullptr && message->host_may_send()) {
    // A module misses a command that began before it was up, or that beat its own in a collision.
    bus::NodeSet informed = delivery.receivers;
    informed.insert(delivery.sender);
    if ((running_ & informed) != running_) {
      distrust_wire(now, now + kAftermath);
    }
  }
  judge_.observe(delivery.timed);

  if (congested_ &&
      !any_module([&bus](bus::NodeId node) { return bus.waiting_since(node) != kNever; })) {
    congested_ = false;
    judge_->set_disturbance(Disturbance::bus_congested, false, now);
  }
}

void Referee::review_bus(const bus::CanBus& bus, Time now) {
  error_frames_ = bus.error_frames();
  const bool deaf = any_module(
      [&bus](bus::NodeId node) { return bus.status(node).state == bus::ErrorState::bus_off; });
  if (deaf || wire_falsified_) {
    distrust_wire(now, now + kAftermath);
  } else if (now >= unsettled_until_) {
    unsettled_until_ = kNever;
    longest_delay_ = {};
    judge_->set_disturbance(Disturbance::bus_fault, false, now);
  }
}

// Other traffic outranks a module's frames, and their lateness is no fault of the module's.
void Referee::congest(Time now) {
  congested_ = true;
  judge_->set_disturbance(Disturbance::bus_congested, true, now);
}

void Referee::distrust_wire(Time now, Time until) {
  unsettled_until_ = unsettled_until_ == kNever ? until : std::max(unsettled_until_, until);
  judge_->set_disturbance(Disturbance::bus_fault, true, now);
}

}  // namespace steertwin::sim
