#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>

#include "firmware_core/blocks/event.hpp"
#include "firmware_core/vehicle_data.hpp"

// What every module sees of its board. The port calls the module's `tick` once a millisecond.
namespace steertwin::firmware {

/// A free-running clock that wraps every 71.6 minutes. Only differences mean anything.
using Microseconds = std::uint32_t;

inline constexpr float kTickS = 0.001F;

constexpr Microseconds microseconds_in(float milliseconds) {
  return static_cast<Microseconds>(milliseconds * 1000.0F);
}

struct CanFrame {
  std::uint32_t id = 0;
  bool extended = false;
  bool remote = false;
  /// 0 to 15. Codes above 8 carry 8 bytes.
  std::uint8_t dlc = 0;
  /// Byte 0 is the lowest.
  std::uint64_t payload = 0;
};

struct ReceivedFrame {
  CanFrame frame{};
  /// The end of the frame; never later than the tick that is given it.
  Microseconds time_us = 0;
};

/// A list with room for `Capacity` items. It drops what does not fit.
template <typename Item, std::size_t Capacity>
class FixedList {
 public:
  void push(const Item& item) {
    if (size_ < Capacity) {
      items_[size_++] = item;
    }
  }
  void clear() { size_ = 0; }
  [[nodiscard]] std::span<const Item> items() const { return {items_.data(), size_}; }

 private:
  std::array<Item, Capacity> items_{};
  std::size_t size_ = 0;
};

/// The frames that one tick sends. The port queues them for the bus, and drops what does not fit.
/// It has room for more than any module has due at once.
using Outbox = FixedList<CanFrame, 16>;

/// Codes over 5 V for a sensor's two channels. The first rises with the torque to the left, or with
/// the pedal, and the second falls. They have 12 bits, but from OSCC's ADC 10.
using ChannelCodes = std::array<std::uint16_t, 2>;

struct ModuleInputs {
  Microseconds now_us = 0;
  std::uint16_t supply_mv = 0;
  /// Of the module's own sensor, if it has one.
  ChannelCodes adc{};
  /// The latest sample; never null. It need only last for the call.
  const VehicleData* vehicle = nullptr;
  /// When that arrived.
  Microseconds vehicle_time_us = 0;
  /// Since the last tick, oldest first.
  std::span<const ReceivedFrame> frames{};
  /// A frame has been waiting for the bus for several ticks.
  bool transmit_stalled = false;
  /// Ticks left out since the last call, as `ModuleOutputs::nap_ticks` allowed.
  std::uint32_t skipped_ticks = 0;
};

/// What every module gives back, besides its pins.
struct ModuleOutputs {
  Outbox outbox;
  /// For the port's log.
  FixedList<Event, 4> events;
  /// The board may leave out this many ticks, but must tick again as soon as the supply or the
  /// sensor changes, a frame arrives that the module `wakes_for`, or a sample of the car with
  /// another `gist`. Other frames wait for the next tick.
  std::uint32_t nap_ticks = 0;

  void start_tick() {
    outbox.clear();
    events.clear();
  }
  void log(Event event) {
    if (event.transition != Transition::none) {
      events.push(event);
    }
  }
};

/// Of a steering module, whatever its protocol.
struct SteeringOutputs : ModuleOutputs {
  /// The board writes these before it switches the relay.
  ChannelCodes dac{};
  /// Closed, it gives the EPAS the DACs in place of the sensor. The board must open it by itself
  /// if ticks stop.
  bool relay_closed = false;
  bool chime = false;
  /// The lamps that show a trip of the watchdog counter.
  bool alert_lamp = false;
  bool airbag_lamp = false;
  /// 0 none, 1 left, 2 right.
  std::uint8_t turn_signal = 0;
};

}  // namespace steertwin::firmware
