#include "sim/library/library_firmware.hpp"

#include <fmt/format.h>

#include <cstring>
#include <limits>

#include "bus/frame.hpp"
#include "firmware_core/port/c_boundary.hpp"
#include "sim/input/names.hpp"
#include "sim/input/numbers.hpp"
#include "sim/rig/rig_config.hpp"

namespace steertwin::sim {
namespace {

constexpr std::size_t kMaxCauseBytes = 200;

}  // namespace

FirmwareCalls::FirmwareCalls(const SharedLibrary& library)
    : LibraryCalls{library, "firmware", STEERTWIN_FIRMWARE_ABI_VERSION} {
  require("create", create);
  require("tick", tick);
  require("destroy", destroy);
  find("set_parameter", set_parameter);
  find("disengage_cause", disengage_cause);
  find("clone", clone);
}

LibraryFirmware::LibraryFirmware(const SharedLibrary& library, bus::Platform platform)
    : calls_{library} {
  const std::string name{bus::name_of(platform)};
  const Board::Config board = default_config(platform).boards[bus::index_of(bus::Module::steering)];
  const Padded<steertwin_firmware_setup> setup{
      .value = {.size = sizeof(steertwin_firmware_setup),
                .adc_bits = static_cast<std::uint32_t>(board.adc_bits),
                .platform = name.c_str()}};
  void* const instance = calls_.guarded(calls_.create, &setup.value);
  if (instance == nullptr) {
    throw LibraryError{"the firmware refuses this platform"};
  }
  instance_.reset(instance, calls_.destroy);
}

LibraryFirmware::LibraryFirmware(const LibraryFirmware& original, void* instance)
    : calls_{original.calls_},
      instance_{instance, calls_.destroy},
      c_outputs_{original.c_outputs_},
      outputs_{original.outputs_},
      cause_{original.cause_},
      ticks_{original.ticks_} {}

bool LibraryFirmware::set_parameter(const std::string& name, const std::string& text) {
  if (calls_.set_parameter == nullptr) {
    return false;
  }
  const double number =
      parse_number_or_flag(text).value_or(std::numeric_limits<double>::quiet_NaN());
  const int answer =
      calls_.guarded(calls_.set_parameter, instance_.get(), name.c_str(), number, text.c_str());
  if (answer == STEERTWIN_PARAMETER_BAD_VALUE) {
    throw LibraryError{
        fmt::format("the firmware refuses the value {} for {}", in_quotes(text), in_quotes(name))};
  }
  if (answer != STEERTWIN_PARAMETER_TAKEN && answer != STEERTWIN_PARAMETER_UNKNOWN) {
    throw LibraryError{fmt::format("the firmware answered {} to {}, which is no known code", answer,
                                   in_quotes(name))};
  }
  return answer == STEERTWIN_PARAMETER_TAKEN;
}

void LibraryFirmware::tick(const firmware::ModuleInputs& inputs) {
  ++ticks_;
  write_inputs(inputs);
  c_outputs_.value.size = sizeof c_outputs_.value;
  c_outputs_.value.frame_count = 0;
  calls_.guarded(calls_.tick, instance_.get(), &c_inputs_.value, &c_outputs_.value);
  check_outputs();

  const bool was_closed = outputs_.relay_closed;
  firmware::copy_from_c(c_outputs_.value, outputs_);
  if (outputs_.relay_closed != was_closed) {
    log_relay();
  }
}

void LibraryFirmware::write_inputs(const firmware::ModuleInputs& inputs) {
  received_.clear();
  for (const firmware::ReceivedFrame& received : inputs.frames) {
    received_.push_back(firmware::to_c(received.frame, received.time_us));
  }
  c_vehicle_.value = firmware::to_c(*inputs.vehicle, inputs.vehicle_time_us);
  c_inputs_.value = {.size = sizeof c_inputs_.value,
                     .now_us = inputs.now_us,
                     .frames = received_.data(),
                     .vehicle = &c_vehicle_.value,
                     .frame_count = static_cast<std::uint32_t>(received_.size()),
                     .adc = {inputs.adc[0], inputs.adc[1]},
                     .supply_mv = inputs.supply_mv,
                     .transmit_stalled = firmware::c_flag(inputs.transmit_stalled),
                     .reserved = {}};
}

void LibraryFirmware::check_outputs() const {
  const auto check = [this](std::string_view what, std::uint32_t value, std::uint32_t most) {
    if (value > most) {
      throw LibraryError{
          fmt::format("in tick {0} after power-up, the firmware gave {1} of {2} ({2:#x}), but the "
                      "most is {3} ({3:#x})",
                      ticks_, what, value, most)};
    }
  };
  const steertwin_firmware_outputs& outputs = c_outputs_.value;
  check("a frame_count", outputs.frame_count, STEERTWIN_FIRMWARE_MAX_SENT_FRAMES);
  for (const steertwin_can_frame& frame : std::span{outputs.frames}.first(outputs.frame_count)) {
    if (frame.extended != 0) {
      check("an extended id", frame.id, bus::kMaxExtendedId);
    } else {
      check("a standard id", frame.id, bus::kMaxStandardId);
    }
    check("a dlc", frame.dlc, 15);
  }
  check("a DAC code", std::max(outputs.dac[0], outputs.dac[1]), 4095);
  check("a turn_signal", outputs.turn_signal, 2);
}

void LibraryFirmware::log_relay() {
  using firmware::Transition;
  cause_.clear();
  if (outputs_.relay_closed) {
    outputs_.log({.transition = Transition::engaged});
    return;
  }
  outputs_.log({.transition = Transition::disengaged, .cause = firmware::Cause::foreign});
  if (calls_.disengage_cause == nullptr) {
    return;
  }
  if (const char* const words = calls_.guarded(calls_.disengage_cause, instance_.get())) {
    cause_.assign(words, strnlen(words, kMaxCauseBytes));
  }
}

std::unique_ptr<ForeignFirmware> LibraryFirmware::clone() const {
  void* const instance =
      calls_.clone != nullptr ? calls_.guarded(calls_.clone, instance_.get()) : nullptr;
  if (instance == nullptr) {
    throw LibraryError{"the firmware cannot be copied: it needs steertwin_firmware_clone"};
  }
  return std::make_unique<LibraryFirmware>(*this, instance);
}

}  // namespace steertwin::sim
