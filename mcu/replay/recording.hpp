#pragma once

#include "firmware_core/oscc/oscc_module.hpp"
#include "firmware_core/steering/steering_module.hpp"

// The file that the host records and the microcontroller replays. It is a series of records: a
// `RecordHeader`, and then a struct's bytes. Both processors are little-endian and lay out these
// structs alike, as none holds a pointer or a `size_t`. It is only for builds of the same sources.
namespace steertwin::mcu {

enum class RecordKind : std::uint16_t {
  /// A `RunName`.
  run,
  /// A `DataspeedConfig`.
  dataspeed_power_up,
  /// An `OsccModule::Config`.
  oscc_power_up,
  /// A `VehicleData`, which holds until the next.
  sample,
  /// A `ReceivedFrame`, for the coming tick.
  frame,
  /// A `TickInputs`. The bytes of each value of `for_each_output` follow the record.
  tick,
  /// A count of the ticks in the file, as a `std::uint32_t`.
  end,
  /// A `bool`: whether to count the servo's instructions too, which takes three times as long.
  meter_servo,
};

struct RecordHeader {
  RecordKind kind{};
  std::uint16_t size = 0;
};

/// Padded with zeros, and with at least one.
using RunName = std::array<char, 128>;

struct DataspeedConfig {
  firmware::SteeringModule::Config steering;
  firmware::KitConfig kit;
};

/// What `ModuleInputs` holds by value. A steering module skips no ticks.
struct TickInputs {
  firmware::Microseconds now_us = 0;
  firmware::Microseconds vehicle_time_us = 0;
  firmware::ChannelCodes adc{};
  std::uint16_t supply_mv = 0;
  bool transmit_stalled = false;
};

/// Calls `visit(name, value)` for all that a tick gives back. A list's length comes before its
/// items, so two outputs that differ do so before they differ in size.
template <typename Visitor>
void for_each_output(const firmware::SteeringOutputs& outputs, Visitor visit) {
  visit("number of events", static_cast<std::uint8_t>(outputs.events.items().size()));
  for (const firmware::Event& event : outputs.events.items()) {
    visit("event.transition", event.transition);
    visit("event.cause", event.cause);
    visit("event.watchdog_source", event.watchdog_source);
  }
  visit("number of frames", static_cast<std::uint8_t>(outputs.outbox.items().size()));
  for (const firmware::CanFrame& frame : outputs.outbox.items()) {
    visit("frame.id", frame.id);
    visit("frame.extended", frame.extended);
    visit("frame.remote", frame.remote);
    visit("frame.dlc", frame.dlc);
    visit("frame.payload", frame.payload);
  }
  visit("nap_ticks", outputs.nap_ticks);
  visit("dac[0]", outputs.dac[0]);
  visit("dac[1]", outputs.dac[1]);
  visit("relay_closed", outputs.relay_closed);
  visit("chime", outputs.chime);
  visit("alert_lamp", outputs.alert_lamp);
  visit("airbag_lamp", outputs.airbag_lamp);
  visit("turn_signal", outputs.turn_signal);
}

}  // namespace steertwin::mcu
