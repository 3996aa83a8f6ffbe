// Feeds a recording's inputs to the firmware, and stops at the first output that is not the host's.
// If there is none, it prints what the ticks cost.

#include <utility>
#include <variant>

#include "mcu/replay/meter.hpp"
#include "mcu/replay/recording.hpp"
#include "mcu/replay/semihosting.hpp"
#include "mcu/replay/servo_tap.hpp"

namespace steertwin::mcu {
namespace {

struct Tally {
  std::uint32_t calls = 0;
  std::uint64_t instructions = 0;
  std::uint32_t worst = 0;

  /// Returns whether it is the worst so far.
  bool add(std::uint32_t count) {
    ++calls;
    instructions += count;
    return count > std::exchange(worst, std::max(worst, count));
  }
  [[nodiscard]] std::uint32_t mean() const {
    return static_cast<std::uint32_t>((instructions + calls / 2) / calls);
  }
};

class Replay {
 public:
  /// Returns at the end of the recording.
  void play();
  void print_figures() const;

 private:
  struct Place {
    RunName run{};
    /// From 0, at the start of the run.
    std::uint32_t tick = 0;
  };

  template <typename Body>
  Body read_body(RecordHeader header);
  void tick(const TickInputs& recorded);
  template <typename Module>
  void tick(Module& module, const firmware::ModuleInputs& inputs);
  void compare(const firmware::SteeringOutputs& outputs);
  void meter_servo(const ServoCall& call);

  InputFile file_;
  Meter meter_;
  std::variant<std::monostate, firmware::SteeringModule, firmware::OsccModule> module_;
  firmware::VehicleData vehicle_;
  firmware::FixedList<firmware::ReceivedFrame, 32> frames_;

  Place place_;
  Place worst_place_;
  Tally ticks_;

  bool meters_servo_ = false;
  std::optional<ServoTap> tap_;
  firmware::AngleServo servo_{{}};
  Tally servo_calls_;
};

void Replay::play() {
  while (true) {
    const auto header = file_.read<RecordHeader>();
    switch (header.kind) {
      case RecordKind::run:
        place_ = {.run = read_body<RunName>(header)};
        break;
      case RecordKind::dataspeed_power_up: {
        const auto [steering, kit] = read_body<DataspeedConfig>(header);
        module_.emplace<firmware::SteeringModule>(steering, kit);
        if (meters_servo_) {
          tap_.emplace(steering, kit);
          servo_ = firmware::AngleServo{steering.wheel.servo};
        }
        break;
      }
      case RecordKind::oscc_power_up:
        module_.emplace<firmware::OsccModule>(read_body<firmware::OsccModule::Config>(header));
        break;
      case RecordKind::sample:
        vehicle_ = read_body<firmware::VehicleData>(header);
        break;
      case RecordKind::frame:
        frames_.push(read_body<firmware::ReceivedFrame>(header));
        break;
      case RecordKind::tick:
        tick(read_body<TickInputs>(header));
        break;
      case RecordKind::end:
        if (read_body<std::uint32_t>(header) != ticks_.calls || ticks_.calls == 0) {
          fail(ExitStatus::bad_input, "the recording lacks ticks");
        }
        return;
      case RecordKind::meter_servo:
        meters_servo_ = read_body<bool>(header);
        break;
      default:
        fail(ExitStatus::bad_input, "this is not a recording");
    }
  }
}

void Replay::print_figures() const {
  print_line("ticks: ", ticks_.calls);
  print_line("mean instructions: ", ticks_.mean());
  print_line("worst instructions: ", ticks_.worst);
  if (servo_calls_.calls > 0) {
    print_line("mean instructions of the servo: ", servo_calls_.mean());
    print_line("worst instructions of the servo: ", servo_calls_.worst);
  }
  print_line("worst tick: ", worst_place_.run.data(), ", tick ", worst_place_.tick);
  print_line("stack bytes: ", meter_.stack_bytes());
}

template <typename Body>
Body Replay::read_body(RecordHeader header) {
  if (header.size != sizeof(Body)) {
    fail(ExitStatus::bad_input, "this is not a recording from the same sources as this image");
  }
  return file_.read<Body>();
}

void Replay::tick(const TickInputs& recorded) {
  const firmware::ModuleInputs inputs{.now_us = recorded.now_us,
                                      .supply_mv = recorded.supply_mv,
                                      .adc = recorded.adc,
                                      .vehicle = &vehicle_,
                                      .vehicle_time_us = recorded.vehicle_time_us,
                                      .frames = frames_.items(),
                                      .transmit_stalled = recorded.transmit_stalled};
  if (auto* const dataspeed = std::get_if<firmware::SteeringModule>(&module_)) {
    tick(*dataspeed, inputs);
    if (const auto call = tap_ ? tap_->follow(inputs, dataspeed->outputs()) : std::nullopt) {
      meter_servo(*call);
    }
  } else if (auto* const oscc = std::get_if<firmware::OsccModule>(&module_)) {
    tick(*oscc, inputs);
  } else {
    fail(ExitStatus::bad_input, "the recording has a tick before any power-up");
  }
  frames_.clear();
  ++place_.tick;
}

template <typename Module>
void Replay::tick(Module& module, const firmware::ModuleInputs& inputs) {
  const std::uint32_t instructions = meter_.count_instructions(
      [](void* object, const void* argument) {
        static_cast<Module*>(object)->tick(*static_cast<const firmware::ModuleInputs*>(argument));
      },
      &module, &inputs);
  if (ticks_.add(instructions)) {
    worst_place_ = place_;
  }
  compare(module.outputs());
}

void Replay::meter_servo(const ServoCall& call) {
  servo_calls_.add(meter_.count_instructions(
      [](void* object, const void* argument) {
        static_cast<const ServoCall*>(argument)->make_on(
            *static_cast<firmware::AngleServo*>(object));
      },
      &servo_, &call));
}

void Replay::compare(const firmware::SteeringOutputs& outputs) {
  for_each_output(outputs, [this](const char* field, auto value) {
    const auto here = static_cast<std::uint64_t>(value);
    std::uint64_t on_host = 0;
    std::memcpy(&on_host, file_.take(sizeof value), sizeof value);
    if (here != on_host) {
      fail(ExitStatus::check_failed, place_.run.data(), ", tick ", place_.tick, ": ", field, " is ",
           Hex{here}, ", but on the host ", Hex{on_host});
    }
  });
}

}  // namespace

extern "C" void run_replay() {
  static Replay replay;
  replay.play();
  replay.print_figures();
  exit_with(ExitStatus::held);
}

extern "C" void on_fault() {
  fail(ExitStatus::check_failed, "the processor took a fault");
}

}  // namespace steertwin::mcu
