#pragma once

#include <optional>
#include <vector>

#include "sim/invariants/invariants.hpp"
#include "sim/rig/bus_faults.hpp"
#include "sim/rig/event_log.hpp"
#include "sim/rig/gateway.hpp"
#include "sim/rig/held_frames.hpp"
#include "sim/rig/modules/module_node.hpp"
#include "sim/rig/modules/steering_firmware.hpp"
#include "sim/rig/referee.hpp"
#include "sim/timeline/host.hpp"

namespace steertwin::sim {

/// One car with its modules, bus, host and judges, wired together. It is a value: a copy goes on
/// from the same instant, on its own.
class Rig {
 public:
  using SteeringPins = firmware::SteeringOutputs;

  Rig(const RigConfig& config, const InitialState& initial, std::uint64_t seed);

  [[nodiscard]] Time next_event() const { return kernel_.next().time(); }

  /// Takes effect at `now`, ahead of that instant's events. `now` must not be past `next_event`.
  void apply(const Action& action, Time now);

  /// Runs the events of `now`, which must not be past `next_event`.
  Changes advance_to(Time now);

  /// Runs instants up to and including `limit`, but stops after one with a change in `watched`, or
  /// if the plant diverges. Returns all that changed; `now` gives the time reached.
  /// After a `ControllerFailure` the rig may be read, but not advanced.
  Changes advance_until(Time limit, Changes watched);

  /// Adds to the two voltages that the module shows the EPAS, in opposite senses, from its next
  /// tick. The module does not know, so this breaks the servo's loop for a measurement.
  void inject(double volts) { injected_v_ = volts; }

  void impose_speed(double speed_mps) { car_.impose_speed(speed_mps); }

  /// The plant has lost all sense. The run should end.
  [[nodiscard]] bool diverged() const { return car_.diverged(); }

  /// The verdicts of the monitors and the invariants so far.
  [[nodiscard]] std::vector<spec::Check> checks() const;
  /// Of all frames so far and the plant's present state.
  [[nodiscard]] std::uint64_t digest() const;
  [[nodiscard]] const EventLog& events() const { return events_; }

  [[nodiscard]] Time now() const { return now_; }
  [[nodiscard]] const Car& car() const { return car_; }
  [[nodiscard]] const models::Plant::State& state() const { return car_.state(); }
  [[nodiscard]] const bus::CanBus& bus() const { return bus_; }
  [[nodiscard]] const HeldFrames& held_frames() const { return held_frames_; }
  /// All off while the module is not driving them.
  [[nodiscard]] const SteeringPins& steering_pins() const;
  /// The last that ended on the bus.
  [[nodiscard]] const bus::Frame& last_frame() const { return bus_.last_delivery().timed.frame; }

 private:
  /// In the order that settles ties. The bus is last, so that all frames of an instant compete.
  enum Slot : std::size_t {
    host_slot,
    plant_slot,
    steering_slot,
    brake_slot,
    throttle_slot,
    shifter_slot,
    gateway_slot,
    bus_slot,
    slot_count
  };

  /// Calls `visit(module, node)` for each that is fitted.
  template <typename Visitor>
  void for_each_node(Visitor visit);
  /// Returns null if the firmware did not run.
  template <typename Firmware>
  const Firmware::Outputs* tick(bus::Module module, ModuleNode<Firmware>& node);
  [[gnu::noinline]] void log(bus::Module module, std::span<const firmware::Event> events);
  [[gnu::noinline]] void send(bus::Module module, std::span<const firmware::CanFrame> frames);
  template <typename Firmware>
  void set_state(bus::Module module, ModuleNode<Firmware>& node, RunState state);

  void show_relay(const SteeringPins& pins);
  void show_pedals();

  Changes run_event(std::size_t slot);
  [[gnu::noinline]] void run_rare_event(std::size_t slot);
  void set_fault(const action::SetFault& action);
  [[gnu::noinline]] void follow_car();
  void step_car();
  [[gnu::noinline]] void announce_sample();
  void schedule_gateway();
  void tick_steering();
  void tick_pedal(bus::Module module, ModuleNode<firmware::PedalModule>& node);
  void tick_shifter();
  Changes advance_bus();
  [[gnu::noinline]] void hand_out(const bus::CanBus::Delivery& delivery);
  void schedule_bus() { kernel_.schedule(bus_slot, bus_.next_event()); }

  EventKernel<slot_count, plant_slot, steering_slot, bus_slot> kernel_;
  Time now_{};
  std::uint64_t seed_;

  Car car_;
  std::uint64_t car_version_ = 0;
  double injected_v_ = 0;
  models::EpasFault epas_fault_ = models::EpasFault::none;
  bus::CanBus bus_;
  Host host_;
  ModuleNode<SteeringFirmware> steering_;
  /// Whether these three are fitted.
  bool has_peers_;
  ModuleNode<firmware::PedalModule> brake_;
  ModuleNode<firmware::PedalModule> throttle_;
  ModuleNode<firmware::ShifterModule> shifter_;
  std::optional<Gateway> gateway_;
  /// As each module's events last said.
  std::array<bool, bus::kModules.size()> engaged_{};

  HeldFrames held_frames_;
  Referee referee_;
  Invariants invariants_;
  EventLog events_;
  Digest frames_digest_;
};

}  // namespace steertwin::sim
