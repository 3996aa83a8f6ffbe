#include "benchmarks/peer/systemc_rig.hpp"

#include <algorithm>
#include <systemc>
#include <utility>

#include "sim/rig/rig.hpp"

namespace steertwin::benchmarks {
namespace {

using bus::Module;
using bus::Time;
using sc_core::sc_module;
using sc_core::sc_module_name;
using sc_core::sc_time;

// SystemC leaves the order of simultaneous processes open. So each has its own picosecond within a
// nanosecond, which costs less than delta cycles would.
constexpr std::uint64_t kPsPerNs = 1000;
constexpr std::uint64_t kHostPs = 0;
constexpr std::uint64_t kCarPs = 1;
constexpr std::uint64_t kFirstModulePs = 2;
constexpr std::uint64_t kWirePs = 7;

sc_time to_sc(Time time, std::uint64_t own_ps = 0) {
  return sc_time::from_value(static_cast<std::uint64_t>(time.count()) * kPsPerNs + own_ps);
}

Time now() {
  return Time{sc_core::sc_time_stamp().value() / kPsPerNs};
}

/// An event that is set for an instant, and can be moved.
class Alarm {
 public:
  explicit Alarm(std::uint64_t own_ps) : own_ps_{own_ps} {}

  void set(Time time) {
    const Time before = std::exchange(time_, time);
    if (time == before) {
      return;
    }
    if (time > before && before != bus::kNever) {
      event_.cancel();
    }
    if (time != bus::kNever) {
      event_.notify(to_sc(time, own_ps_) - sc_core::sc_time_stamp());
    }
  }
  /// Call first in its process. Returns the instant.
  Time ring() { return std::exchange(time_, bus::kNever); }
  [[nodiscard]] const sc_core::sc_event& event() const { return event_; }

 private:
  sc_core::sc_event event_;
  std::uint64_t own_ps_;
  Time time_ = bus::kNever;
};

/// What the modules share.
struct World {
  explicit World(const sim::Scenario& scenario)
      : car{scenario.config, scenario.initial, scenario.seed},
        heard{bus::messages_of(scenario.config.platform)},
        referee{scenario.config},
        invariants{scenario.config} {}

  sim::Car car;
  sim::Car::PedalDemands pedals;
  bus::CanBus wire;
  Alarm wire_alarm{kWirePs};
  sim::HeldFrames heard;
  sim::Referee referee;
  sim::KitInvariants invariants;
};

template <typename Firmware>
class Ecu : public sc_module {
 public:
  SC_HAS_PROCESS(Ecu);

  Ecu(const sc_module_name& name, Module module, const Firmware::Config& firmware,
      const sim::RigConfig& config, World& world)
      : sc_module{name},
        module_{module},
        world_{&world},
        node_{firmware, config.firmware.kit, config.boards[bus::index_of(module)],
              bus::from_seconds(config.relay_watchdog_ms / 1000)},
        id_{world.wire.attach(config.module_queue_frames)},
        alarm_{kFirstModulePs + bus::index_of(module)} {
    SC_METHOD(tick);
    sensitive << alarm_.event();
    dont_initialize();
  }

  void sense() { node_.set_sensor(world_->car.sensor_volts(module_)); }
  void follow_car(Time time) {
    node_.set_supply(world_->car.supply_v());
    sense();
    node_.wake(time);
    alarm_.set(node_.next_tick());
  }
  void await_sample() {
    node_.await(world_->car.network());
    alarm_.set(node_.next_tick());
  }
  void hear(const bus::CanBus::Delivery& delivery) {
    if (delivery.sender != id_ && node_.program().listens_to(delivery.timed.frame.id)) {
      node_.receive(delivery.timed);
      alarm_.set(node_.next_tick());
    }
  }

 private:
  void tick() {
    const Time time = alarm_.ring();
    if (const Time since = world_->wire.waiting_since(id_); since != bus::kNever) {
      world_->referee.notice_wait(time - since, time);
    }
    const auto& outputs = *node_.tick(time, world_->car.network(), false);
    for (const firmware::CanFrame& sent : outputs.outbox.items()) {
      const bus::TimedFrame built{.time = time, .frame = sim::to_bus_frame(sent)};
      world_->wire.submit(id_, built.frame, time);
      world_->invariants.on_frame_built(built, world_->car);
    }
    world_->wire_alarm.set(world_->wire.next_event());
    alarm_.set(node_.next_tick());
    drive(outputs, time);
  }

  void drive(const firmware::SteeringOutputs& pins, Time time) {
    if (pins.relay_closed) {
      world_->car.spoof({models::kDac.volts(pins.dac[0]), models::kDac.volts(pins.dac[1])});
    } else {
      world_->car.stop_spoofing();
    }
    world_->invariants.on_tick(time, world_->car, pins, true);
  }
  void drive(const firmware::PedalModule::Outputs& pins, Time /*time*/) {
    auto& demand = module_ == Module::brake ? world_->pedals.decel_mps2 : world_->pedals.throttle;
    demand = pins.active ? std::optional<double>{pins.demand} : std::nullopt;
    world_->car.set_pedals(world_->pedals);
  }
  void drive(const firmware::ShifterModule::Outputs& pins, Time /*time*/) {
    if (pins.request != firmware::Gear::none) {
      world_->car.request_gear(static_cast<models::Gear>(pins.request));
    }
  }

  Module module_;
  World* world_;
  sim::ModuleNode<Firmware> node_;
  bus::NodeId id_;
  Alarm alarm_;
};

}  // namespace

class SystemcRig::Top : public sc_module {
 public:
  SC_HAS_PROCESS(Top);

  Top(const sc_module_name& name, const sim::Scenario& scenario)
      : sc_module{name},
        world_{scenario},
        steering_{"steering", Module::steering, scenario.config.firmware.steering, scenario.config,
                  world_},
        brake_{"brake", Module::brake, scenario.config.firmware.brake, scenario.config, world_},
        throttle_{"throttle", Module::throttle, scenario.config.firmware.throttle, scenario.config,
                  world_},
        shifter_{"shifter", Module::shifter, scenario.config.firmware.shifter, scenario.config,
                 world_},
        host_{bus::messages_of(scenario.config.platform),
              world_.wire.attach(scenario.config.host_queue_frames), scenario.config.host_drift_ppm,
              scenario.seed} {
    for (const sim::TimedAction& timed : scenario.timeline) {
      host_.start(std::get<sim::action::StartStream>(timed.action), Time::zero());
    }
    SC_METHOD(send);
    SC_METHOD(step_car);
    SC_METHOD(advance_wire);
    sensitive << world_.wire_alarm.event();
    dont_initialize();
  }

  [[nodiscard]] bool holds() const {
    std::vector<spec::Check> checks = world_.referee.checks(now());
    world_.invariants.append_checks(checks);
    return std::ranges::count(checks, spec::Status::failed, &spec::Check::status) == 0;
  }

  /// Null keeps none.
  void keep_frames_in(std::vector<bus::TimedFrame>* frames) { kept_ = frames; }

 private:
  void send() {
    host_.send_due(now(), world_.heard, world_.wire);
    world_.wire_alarm.set(world_.wire.next_event());
    next_trigger(to_sc(host_.next_send(), kHostPs) - sc_core::sc_time_stamp());
  }

  void step_car() {
    if (sc_core::sc_time_stamp() == sc_core::SC_ZERO_TIME) {
      next_trigger(to_sc({}, kCarPs));
      return;
    }
    const Time time = now();
    sim::Car& car = world_.car;
    const bool sampled = car.network().sample_due(time);
    car.step(time);
    steering_.sense();
    if (std::exchange(car_version_, car.version()) != car.version()) {
      world_.referee.review(car, time);
      world_.invariants.follow_car(time, car);
      steering_.follow_car(time);
      for_each_peer([time](auto& peer) { peer.follow_car(time); });
    }
    if (sampled) {
      for_each_peer([](auto& peer) { peer.await_sample(); });
    }
    next_trigger(step_);
  }

  void advance_wire() {
    world_.referee.before_bus_event(world_.wire, world_.wire_alarm.ring());
    const bus::CanBus::Delivery& delivery = *world_.wire.advance();
    world_.wire_alarm.set(world_.wire.next_event());
    steering_.hear(delivery);
    for_each_peer([&delivery](auto& peer) { peer.hear(delivery); });
    if (delivery.sender != sim::id_of(Module::steering)) {
      world_.invariants.on_frame_received(delivery.timed);
    }
    world_.referee.observe(delivery, world_.heard.message_of(delivery.timed.frame), world_.wire);
    world_.heard.observe(delivery.timed.frame);
    if (kept_ != nullptr) {
      kept_->push_back(delivery.timed);
    }
  }

  template <typename Visitor>
  void for_each_peer(Visitor visit) {
    visit(brake_);
    visit(throttle_);
    visit(shifter_);
  }

  World world_;
  Ecu<firmware::SteeringModule> steering_;
  Ecu<firmware::PedalModule> brake_;
  Ecu<firmware::PedalModule> throttle_;
  Ecu<firmware::ShifterModule> shifter_;
  sim::Host host_;
  sc_time step_ = to_sc(sim::kPlantStep);
  std::uint64_t car_version_ = 0;
  std::vector<bus::TimedFrame>* kept_ = nullptr;
};

SystemcRig::SystemcRig(const sim::Scenario& scenario)
    : top_{std::make_unique<Top>("rig", scenario)} {}

SystemcRig::~SystemcRig() = default;

bool SystemcRig::run_for(Time span) {
  sc_core::sc_start(to_sc(span));
  return top_->holds();
}

std::vector<bus::TimedFrame> SystemcRig::record_for(Time span) {
  std::vector<bus::TimedFrame> frames;
  top_->keep_frames_in(&frames);
  run_for(span);
  top_->keep_frames_in(nullptr);
  return frames;
}

}  // namespace steertwin::benchmarks
