#include "sim/rig/rig.hpp"

#include <cassert>
#include <utility>

namespace steertwin::sim {
namespace {

using bus::Module;
using firmware::Transition;

/// A frame that has waited this long tells the firmware that its queue is stalled.
constexpr Time kStall = std::chrono::milliseconds{5};

template <typename... Visitors>
struct Overloaded : Visitors... {  // NOLINT(misc-multiple-inheritance)
  using Visitors::operator()...;
};
template <typename... Visitors>
Overloaded(Visitors...) -> Overloaded<Visitors...>;

template <typename Firmware>
ModuleNode<Firmware> node_for(Module module, const typename Firmware::Config& firmware,
                              const RigConfig& config) {
  return {firmware, config.firmware.kit, config.boards[bus::index_of(module)],
          bus::from_seconds(config.relay_watchdog_ms / 1000)};
}

RunState state_of(Module module, const Car& car) {
  const ActiveFaults::Effects& effects = car.faults().effects();
  if (!car.modules_powered()) {
    return RunState::unpowered;
  }
  if (effects.in_reset[bus::index_of(module)]) {
    return RunState::in_reset;
  }
  return effects.hung[bus::index_of(module)] ? RunState::hung : RunState::running;
}

firmware::Cause cause_of(RunState state) {
  if (state == RunState::unpowered) {
    return firmware::Cause::power_lost;
  }
  return state == RunState::in_reset ? firmware::Cause::module_reset : firmware::Cause::module_hung;
}

/// Of a frame from the steering module. Most of them are.
constexpr bool is_for_hosts_alone(std::uint32_t id) {
  return !firmware::PedalModule::listens_to(id) && !firmware::ShifterModule::listens_to(id);
}

std::optional<double> demand_of(const ModuleNode<firmware::PedalModule>& pedal) {
  const bool active = pedal.outputs_live() && pedal.outputs().active;
  return active ? std::optional<double>{pedal.outputs().demand} : std::nullopt;
}

}  // namespace

template <typename Visitor>
void Rig::for_each_node(Visitor visit) {
  visit(Module::steering, steering_);
  if (has_peers_) {
    visit(Module::brake, brake_);
    visit(Module::throttle, throttle_);
    visit(Module::shifter, shifter_);
  }
}

Rig::Rig(const RigConfig& config, const InitialState& initial, std::uint64_t seed)
    : seed_{seed},
      car_{config, initial, seed},
      host_{bus::messages_of(config.platform), id_of(Node::host), config.host_drift_ppm, seed},
      steering_{node_for<SteeringFirmware>(Module::steering, SteeringFirmware::config_in(config),
                                           config)},
      has_peers_{bus::modules_of(config.platform).size() > 1},
      brake_{node_for<firmware::PedalModule>(Module::brake, config.firmware.brake, config)},
      throttle_{
          node_for<firmware::PedalModule>(Module::throttle, config.firmware.throttle, config)},
      shifter_{node_for<firmware::ShifterModule>(Module::shifter, config.firmware.shifter, config)},
      held_frames_{bus::messages_of(config.platform)},
      referee_{config},
      invariants_{config},
      events_{config} {
  const bus::NodeOptions options{.auto_recovery = config.bus_auto_recovery};
  for (const Module module : bus::kModules) {
    const bool fitted = has_peers_ || module == Module::steering;
    bus_.set_powered(bus_.attach(config.module_queue_frames, options), fitted, now_);
  }
  for_each_node([&](Module module, auto& node) {
    kernel_.schedule(steering_slot + bus::index_of(module), node.next_tick());
  });
  bus_.attach(config.host_queue_frames, options);
  bus_.set_powered(bus_.attach(1), false, now_);  // the babbler, until a fault wakes it
  if (bus::is_oscc(config.platform)) {
    gateway_.emplace(config, bus_.attach(config.module_queue_frames, options));
    schedule_gateway();
  }
  kernel_.schedule(plant_slot, Time::zero());
}

void Rig::apply(const Action& action, Time now) {
  assert(now >= now_ && now <= next_event());
  now_ = now;
  std::visit(Overloaded{
                 [&](const action::SendFrame& send) { bus_.submit(host_.node(), send.frame, now); },
                 [&](const action::StartStream& start) { host_.start(start, now); },
                 [&](const action::UpdateStream& update) { host_.update(update, now); },
                 [&](const action::StopStream& stop) { host_.stop(stop); },
                 [&](const action::SetInput& set) { car_.set_input(set, now); },
                 [&](const action::SetFault& set) { set_fault(set); },
             },
             action);
  kernel_.schedule(host_slot, host_.next_send());
  schedule_bus();
}

Changes Rig::advance_to(Time now) {
  assert(now >= now_ && now <= next_event());
  return advance_until(now, 0);
}

Changes Rig::advance_until(Time limit, Changes watched) {
  const Changes stopping = watched | kDiverged;
  Changes changes = 0;
  for (auto event = kernel_.next(); event.time() <= limit; event = kernel_.next()) {
    now_ = event.time();
    changes |= run_event(event.slot());
    if ((changes & stopping) != 0) [[unlikely]] {
      limit = now_;
    }
  }
  now_ = limit;
  return changes;
}

Changes Rig::run_event(std::size_t slot) {
  if (slot == plant_slot) {
    step_car();
    return diverged() ? kPlantChanged | kDiverged : kPlantChanged;
  }
  if (slot == steering_slot) {
    tick_steering();
    return kModuleChanged;
  }
  if (slot == bus_slot) {
    return advance_bus();
  }
  run_rare_event(slot);
  return 0;
}

void Rig::run_rare_event(std::size_t slot) {
  switch (slot) {
    case host_slot:
      host_.send_due(now_, held_frames_, bus_);
      kernel_.schedule(host_slot, host_.next_send());
      break;
    case brake_slot:
      tick_pedal(Module::brake, brake_);
      break;
    case throttle_slot:
      tick_pedal(Module::throttle, throttle_);
      break;
    case shifter_slot:
      tick_shifter();
      break;
    default:
      gateway_->forward(car_.network(), now_, bus_);
      schedule_gateway();
      break;
  }
  schedule_bus();
}

void Rig::set_fault(const action::SetFault& action) {
  car_.set_fault(action, now_);
  apply_to_bus(action, car_.faults(), seed_, now_, bus_);
  follow_car();
}

[[gnu::flatten]] void Rig::step_car() {
  const bool sampled = car_.network().sample_due(now_);
  car_.step(now_);
  steering_.set_sensor(car_.sensor_volts(Module::steering));
  if (car_.version() != car_version_) {
    follow_car();
  }
  if (sampled) {
    announce_sample();
  }
  kernel_.schedule(plant_slot, now_ + kPlantStep);
}

void Rig::announce_sample() {
  for_each_node([this]<typename Firmware>(Module module, ModuleNode<Firmware>& node) {
    if constexpr (Napping<Firmware>) {
      node.await(car_.network());
      kernel_.schedule(steering_slot + bus::index_of(module), node.next_tick());
    }
  });
  schedule_gateway();
}

void Rig::schedule_gateway() {
  if (gateway_) {
    kernel_.schedule(gateway_slot, gateway_->next_event(car_.network(), now_));
  }
}

void Rig::follow_car() {
  car_version_ = car_.version();
  referee_.review(car_, now_);
  invariants_.follow_car(now_, car_);
  for_each_node([this](Module module, auto& node) {
    node.set_supply(car_.supply_v());
    node.set_sensor(car_.sensor_volts(module));
    if (const RunState state = state_of(module, car_); state != node.state()) {
      set_state(module, node, state);
    }
    node.wake(now_);
    kernel_.schedule(steering_slot + bus::index_of(module), node.next_tick());
  });
  show_relay(steering_pins());
  show_pedals();
  if (gateway_) {
    bus_.set_powered(id_of(Node::gateway), car_.modules_powered(), now_);
  }
  schedule_bus();
  const models::EpasFault fault = state().epas_monitor.fault;
  if (std::exchange(epas_fault_, fault) != fault && fault != models::EpasFault::none) {
    events_.add(now_, fault);
  }
}

template <typename Firmware>
void Rig::set_state(Module module, ModuleNode<Firmware>& node, RunState state) {
  node.set_state(state, now_);
  // A hung module's CAN controller still acknowledges, and sends what it was given.
  bus_.set_powered(id_of(module), node.running() || state == RunState::hung, now_);
  referee_.set_running(module, node.running(), now_);
  if (std::exchange(engaged_[bus::index_of(module)], false)) {
    events_.add(now_, module, {.transition = Transition::disengaged, .cause = cause_of(state)});
  }
  if (node.running()) {
    invariants_.with([&](auto& each) { each.power_up(module, now_); });
  }
}

template <typename Firmware>
const Firmware::Outputs* Rig::tick(Module module, ModuleNode<Firmware>& node) {
  bool stalled = false;
  if (const Time since = bus_.waiting_since(id_of(module)); since != kNever) {
    referee_.notice_wait(now_ - since, now_);
    stalled = now_ - since > kStall;
  }
  const auto* const outputs = node.tick(now_, car_.network(), stalled);
  kernel_.schedule(steering_slot + bus::index_of(module), node.next_tick());
  if (outputs != nullptr && !outputs->events.items().empty()) {
    log(module, outputs->events.items());
  }
  if (outputs != nullptr && !outputs->outbox.items().empty()) {
    send(module, outputs->outbox.items());
  }
  return outputs;
}

void Rig::log(Module module, std::span<const firmware::Event> events) {
  for (const firmware::Event event : events) {
    events_.add(now_, module, event, steering_.program().foreign_cause());
    if (event.transition == Transition::engaged || event.transition == Transition::disengaged) {
      engaged_[bus::index_of(module)] = event.transition == Transition::engaged;
    }
  }
}

[[gnu::flatten]] void Rig::send(Module module, std::span<const firmware::CanFrame> frames) {
  for (const firmware::CanFrame& sent : frames) {
    const bus::TimedFrame built{.time = now_, .frame = to_bus_frame(sent)};
    bus_.submit(id_of(module), built.frame, now_);
    invariants_.with([&](auto& each) { each.on_frame_built(built, car_); });
  }
  schedule_bus();
}

void Rig::tick_steering() {
  const SteeringPins* const fresh = tick(Module::steering, steering_);
  const SteeringPins& pins = fresh != nullptr ? *fresh : steering_pins();
  show_relay(pins);
  invariants_.with([&](auto& each) { each.on_tick(now_, car_, pins, fresh != nullptr); });
}

void Rig::tick_pedal(Module module, ModuleNode<firmware::PedalModule>& node) {
  tick(module, node);
  show_pedals();
}

void Rig::tick_shifter() {
  const auto* const outputs = tick(Module::shifter, shifter_);
  if (outputs != nullptr && outputs->request != firmware::Gear::none) {
    car_.request_gear(static_cast<models::Gear>(outputs->request));
  }
}

Changes Rig::advance_bus() {
  referee_.before_bus_event(bus_, now_);
  const bus::CanBus::Delivery* const delivery = bus_.advance();
  schedule_bus();
  if (delivery == nullptr) {
    referee_.after_fruitless_event(bus_, now_);
    return 0;
  }
  const auto& [time, frame] = delivery->timed;
  if (delivery->sender != id_of(Module::steering) || !is_for_hosts_alone(frame.id)) {
    hand_out(*delivery);
  }
  const bus::Message* const message = held_frames_.message_of(frame);
  referee_.observe(*delivery, message, bus_);

  const std::uint64_t flags = (frame.extended ? 1U : 0U) | (frame.remote ? 2U : 0U);
  const std::uint64_t header = flags << 40U | std::uint64_t{frame.dlc} << 32U | frame.id;
  frames_digest_.add_bits(static_cast<std::uint64_t>(time.count()) + header * kGoldenStep +
                          frame.payload * kSilverStep);
  return message != nullptr ? held_frames_.observe(frame) | kFrameEnded : kFrameEnded;
}

void Rig::hand_out(const bus::CanBus::Delivery& delivery) {
  for_each_node([&](Module module, auto& node) {
    if (bus_.hears(id_of(module), delivery) && node.program().listens_to(delivery.timed.frame.id)) {
      node.receive(delivery.timed);
      kernel_.schedule(steering_slot + bus::index_of(module), node.next_tick());
    }
  });
  if (bus_.hears(id_of(Module::steering), delivery)) {
    invariants_.with([&](auto& each) { each.on_frame_received(delivery.timed); });
  }
}

const Rig::SteeringPins& Rig::steering_pins() const {
  static constexpr SteeringPins kOff{};
  return steering_.outputs_live() ? steering_.outputs() : kOff;
}

void Rig::show_relay(const SteeringPins& pins) {
  if (pins.relay_closed) {
    car_.spoof({models::kDac.volts(pins.dac[0]) + injected_v_,
                models::kDac.volts(pins.dac[1]) - injected_v_});
  } else {
    car_.stop_spoofing();
  }
}

void Rig::show_pedals() {
  car_.set_pedals({.decel_mps2 = demand_of(brake_), .throttle = demand_of(throttle_)});
}

std::vector<spec::Check> Rig::checks() const {
  std::vector<spec::Check> checks = referee_.checks(now_);
  invariants_.append_checks(checks);
  return checks;
}

std::uint64_t Rig::digest() const {
  Digest digest = frames_digest_;
  const auto& [wheel, pinion] = state().column;
  const models::SingleTrack::State& chassis = state().chassis;
  for (const double number :
       {wheel.angle_rad, wheel.rate_radps, pinion.angle_rad, pinion.rate_radps,
        state().epas.assist_nm, state().scrub_twist_nm, state().speed_mps(),
        chassis.lateral_speed_mps, chassis.yaw_rate_radps, chassis.pose.position_m()[0],
        chassis.pose.position_m()[1], chassis.pose.heading_rad()}) {
    digest.add_number(number);
  }
  return digest.value();
}

}  // namespace steertwin::sim
