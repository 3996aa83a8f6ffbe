// Feeds a recording's inputs to the firmware, and stops at the first output that is not the host's.
// If there is none, it prints what the ticks cost.

#include <variant>

#include "mcu/replay/meter.hpp"
#include "mcu/replay/recording.hpp"
#include "mcu/replay/semihosting.hpp"

namespace steertwin::mcu {
namespace {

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

  InputFile file_;
  Meter meter_;
  std::variant<std::monostate, firmware::SteeringModule, firmware::OsccModule> module_;
  firmware::VehicleData vehicle_;
  firmware::FixedList<firmware::ReceivedFrame, 32> frames_;

  Place place_;
  Place worst_place_;
  std::uint32_t ticks_ = 0;
  std::uint64_t instructions_ = 0;
  std::uint32_t worst_instructions_ = 0;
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
        if (read_body<std::uint32_t>(header) != ticks_ || ticks_ == 0) {
          fail(ExitStatus::bad_input, "the recording lacks ticks");
        }
        return;
      default:
        fail(ExitStatus::bad_input, "this is not a recording");
    }
  }
}

void Replay::print_figures() const {
  print_line("ticks: ", ticks_);
  print_line("mean instructions: ",
             static_cast<std::uint32_t>((instructions_ + ticks_ / 2) / ticks_));
  print_line("worst instructions: ", worst_instructions_);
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
  } else if (auto* const oscc = std::get_if<firmware::OsccModule>(&module_)) {
    tick(*oscc, inputs);
  } else {
    fail(ExitStatus::bad_input, "the recording has a tick before any power-up");
  }
  frames_.clear();
  ++place_.tick;
  ++ticks_;
}

template <typename Module>
void Replay::tick(Module& module, const firmware::ModuleInputs& inputs) {
  const std::uint32_t instructions = meter_.count_instructions(
      [](void* object, const void* argument) {
        static_cast<Module*>(object)->tick(*static_cast<const firmware::ModuleInputs*>(argument));
      },
      &module, &inputs);
  instructions_ += instructions;
  if (instructions > worst_instructions_) {
    worst_instructions_ = instructions;
    worst_place_ = place_;
  }
  compare(module.outputs());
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
