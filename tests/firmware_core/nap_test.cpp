#include <doctest/doctest.h>

#include <bit>
#include <set>
#include <tuple>

#include "tests/firmware_core/desk.hpp"
#include "tests/firmware_core/random_world.hpp"

namespace steertwin::firmware {
namespace {

/// A board that leaves out every tick that the module allows it to, and filters its frames.
template <typename Firmware>
class NappingBoard {
 public:
  NappingBoard(const Firmware::Config& config, const KitConfig& kit) : module_{config, kit} {}

  const Firmware::Outputs& tick(ModuleInputs inputs) {
    const std::tuple senses{inputs.supply_mv, inputs.adc, module_.gist(*inputs.vehicle)};
    bool wakes = skipped_ticks_ >= outputs_.nap_ticks || senses != senses_;
    for (const ReceivedFrame& received : inputs.frames) {
      if (Firmware::listens_to(received.frame.id)) {
        waiting_.push_back(received);
        wakes = wakes || module_.wakes_for(received.frame);
      }
    }
    if (!wakes) {
      ++skipped_ticks_;
      outputs_.start_tick();
      return outputs_;
    }
    inputs.frames = waiting_;
    inputs.skipped_ticks = std::exchange(skipped_ticks_, 0);
    outputs_ = module_.tick(inputs);
    senses_ = senses;
    waiting_.clear();
    ++ticks_awake;
    return outputs_;
  }

  int ticks_awake = 0;

 private:
  Firmware module_;
  Firmware::Outputs outputs_;
  std::tuple<std::uint16_t, ChannelCodes, std::uint32_t> senses_;
  std::vector<ReceivedFrame> waiting_;
  std::uint32_t skipped_ticks_ = 0;
};

using Numbers = std::vector<std::uint64_t>;

Numbers pins_of(const PedalModule::Outputs& pins) {
  return {pins.active ? 1U : 0U, std::bit_cast<std::uint32_t>(pins.demand)};
}
Numbers pins_of(const ShifterModule::Outputs& /*pins*/) {
  return {};
}
Numbers pins_of(const SteeringOutputs& pins) {
  return {pins.dac[0],          pins.turn_signal,          pins.relay_closed ? 1U : 0U,
          pins.chime ? 1U : 0U, pins.alert_lamp ? 1U : 0U, pins.airbag_lamp ? 1U : 0U};
}

Numbers all_of(const auto& outputs) {
  Numbers numbers = pins_of(outputs);
  for (const CanFrame& frame : outputs.outbox.items()) {
    numbers.insert(numbers.end(), {frame.id, frame.payload});
  }
  for (const Event event : outputs.events.items()) {
    numbers.insert(numbers.end(), {static_cast<std::uint64_t>(event.transition),
                                   static_cast<std::uint64_t>(event.cause), event.watchdog_source});
  }
  return numbers;
}

/// Gives the same inputs to a module that never naps and to one that does, which must agree.
template <typename Firmware, typename Napping>
struct Pair : Desk {
  Pair(Firmware awake_module, Napping napping_module)
      : Desk{Make::fca, std::bind_front(&Pair::tick_both, this)},
        awake{std::move(awake_module)},
        napping{std::move(napping_module)} {
    inputs.adc = {2048, 2048};
  }

  const ModuleOutputs& tick_both() {
    const auto& outputs = awake.tick(inputs);
    if (all_of(outputs) != all_of(napping.tick(inputs))) {
      FAIL("they differ at ", inputs.now_us, " us");
    }
    return outputs;
  }

  Firmware awake;
  Napping napping;
};

template <typename Firmware>
auto pair_of(const typename Firmware::Config& config) {
  return Pair{Firmware{config, {}}, NappingBoard<Firmware>{config, {}}};
}

auto steering_pair() {
  SteeringModule::Config config = fca_wk2().steering;
  config.chime_ms = 0;  // it never naps through a chime, which would hide much else
  SteeringModule::Config sleepless = config;
  sleepless.naps = false;
  return Pair{SteeringModule{sleepless, {}}, SteeringModule{config, {}}};
}

TEST_CASE("whatever happens, a module that naps does just what it would have done awake") {
  const Platform platform = fca_wk2();
  for (std::uint32_t seed = 1; seed <= 12; ++seed) {
    CAPTURE(seed);
    auto brake = pair_of<PedalModule>(platform.brake);
    RandomWorld{brake, seed, Module::brake}.run(100);
    auto shifter = pair_of<ShifterModule>(platform.shifter);
    RandomWorld{shifter, seed, Module::shifter}.run(40);
    auto steering = steering_pair();
    RandomWorld{steering, seed, Module::steering}.run(100);
  }
}

TEST_CASE("the steering module naps through no timeout, nor the end of one, whatever their phase") {
  auto desk = steering_pair();
  for (int gap_ms = 100; gap_ms < 125; ++gap_ms) {
    for (const auto& [message, enable] : {std::pair{"UlcCommand", "PEDALS"},
                                          {"SteeringCommand", "EN"},
                                          {"TurnSignalCommand", "TRNCMD"}}) {
      desk.send(message, {{enable, 1}});
      desk.run(gap_ms);
      desk.send(message, {{enable, 1}});
      desk.run(231);
    }
  }
  CHECK(desk.take_events().size() == 25 * 8);
}

TEST_CASE("the steering module naps through no overdue report") {
  auto desk = steering_pair();
  drive(desk.car, Gear::drive, 10);
  desk.stream("BrakeReport", {{"EN", 1}});
  desk.stream("BrakeCommand", {}, 1);
  desk.run(3);
  desk.stream("ThrottleReport");
  desk.run(200);
  CHECK(desk.take_events().empty());
  desk.stop("ThrottleReport");
  desk.run(200);
  CHECK(desk.take_events() == Events{{Transition::watchdog_tripped, Cause::none}});
}

TEST_CASE("the ULC naps through no moment at which it could ask for a gear") {
  auto desk = steering_pair();
  desk.run(3);  // so that no command comes with a sample, and wakes it
  desk.stream("UlcCommand", {{"LIN_VEL", 1}, {"PEDALS", 1}, {"SHIFT", 1}, {"PARK", 1}});
  // From each state of the car in which it must wait, straight to each in which it need not.
  for (const Gear gear : {Gear::park, Gear::reverse, Gear::neutral}) {
    for (int waiting = 0; waiting < 32; ++waiting) {
      drive(desk.car, gear, (waiting & 1) == 0 ? 0.0F : 1.0F);
      desk.car[CarSignal::brake_torque] = (waiting & 2) == 0 ? 1000 : 0;
      desk.car.steering_calibrated = (waiting & 4) == 0;
      desk.car.gear = (waiting & 8) == 0 ? gear : Gear::drive;
      desk.car.selected_gear = (waiting & 16) == 0 ? gear : Gear::low;
      desk.run(110);
      drive(desk.car, gear, 0);
      desk.car[CarSignal::brake_torque] = 1000;
      desk.car.steering_calibrated = true;
      desk.run(waiting == 0 ? 130 : 20);
    }
  }
  CHECK(desk.take_sent("GearCommand").size() >= 96);
}

TEST_CASE("a pedal's gist tells apart all that the module takes from a sample of the car") {
  const PedalModule brake{{}, {}};
  std::set<std::uint32_t> gists;
  for (const float speed_mps : {0.0F, 5.0F, 20.0F}) {
    for (const float ok : {0.0F, 1.0F}) {
      VehicleData car;
      drive(car, Gear::park, speed_mps);
      car[CarSignal::left_pad_ok] = ok;
      gists.insert(brake.gist(car));
    }
  }
  CHECK(gists.size() == 6);
}

TEST_CASE("the acceptance filters keep out the frames that a module has no use for") {
  for (const bus::Message& message : bus::messages_of(bus::Platform::ford_u6)) {
    const std::string_view name = message.name;
    const bool is_shared = name == "License" || name == "Version";
    const bool has_enable = std::ranges::count(message.signals, "EN", &bus::Signal::name) > 0;
    CAPTURE(name);
    CHECK(SteeringModule::listens_to(message.id) == !is_shared);
    CHECK(PedalModule::listens_to(message.id) == (is_shared || has_enable));
    CHECK(ShifterModule::listens_to(message.id) ==
          (is_shared || name == "GearCommand" || (has_enable && name.ends_with("Report"))));
  }
}

TEST_CASE("while all is steady, a peer wakes only to send its own frames") {
  const auto run_steadily = [](Desk& desk, int ticks) {
    desk.inputs.adc = {410, 3686};
    drive(desk.car, Gear::drive, 10);
    for (const char* message : {"SteeringCommand", "SteeringReport", "ThrottleReport"}) {
      desk.stream(message, {{"EN", 1}});
    }
    desk.stream("ThrottleCommand", {{"EN", 1}, {"RES1", 1}});
    desk.stream("BrakeCommand", {{"EN", 1}});
    desk.stream("UlcCommand");
    desk.run(ticks);
  };
  const Platform platform = fca_wk2();
  auto brake = pair_of<PedalModule>(platform.brake);
  run_steadily(brake, 1000);
  brake.napping.ticks_awake = 0;
  brake.run(1000);
  CHECK(brake.napping.ticks_awake <= 50 + 4 + 1);

  // The shifter also takes each sample of the car.
  auto shifter = pair_of<ShifterModule>(platform.shifter);
  shifter.run(3);
  run_steadily(shifter, 997);
  CHECK(shifter.napping.ticks_awake <= 100 + 20 + 4 + 1);
}

TEST_CASE("a nap ends before the tick at which a timer expires, and no sooner") {
  Timer timer{10};
  timer.start(500);
  for (const auto& [now_us, ticks] :
       {std::pair{500U, 9U}, {1499U, 9U}, {1500U, 8U}, {10'500U, 0U}}) {
    Nap nap{now_us};
    nap.end_before(timer);
    CHECK(nap.ticks() == ticks);
    nap.forbid_if(true);
    CHECK(nap.ticks() == 0);
  }
}

}  // namespace
}  // namespace steertwin::firmware
