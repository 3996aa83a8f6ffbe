#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

#include "bus/frame.hpp"
#include "bus/platform.hpp"
#include "spec/evidence/fields.hpp"

namespace steertwin::spec::watchdog {

/// The modules that take a command stream and run the watchdog.
inline constexpr std::array kControls{bus::Module::steering, bus::Module::brake,
                                      bus::Module::throttle};
inline constexpr std::array kPedals{bus::Module::brake, bus::Module::throttle};

/// One value for each of `kControls`.
template <class Value>
struct PerControl {
  std::array<Value, kControls.size()> values{};

  Value& operator[](bus::Module module) { return values[bus::index_of(module)]; }
  const Value& operator[](bus::Module module) const { return values[bus::index_of(module)]; }
};

/// The command and the report of one of `kControls`.
struct ControlLayout {
  ControlLayout() = default;
  ControlLayout(const bus::Message& command, const bus::Message& report);

  Flags enable, clear, from_ulc;
  /// EN, RES1 and CMD_TYPE.
  Flags mode;
  Field type, value, count;

  Flags enabled, overridden, timed_out, tripped, driver, braking, power_fault;
  /// Every fault but the watchdog's.
  Flags faults;
  /// The flags above, and WDCSRC.
  Flags status;
  Field source, input, output;
};

[[nodiscard]] PerControl<ControlLayout> control_layouts(bus::Platform platform);

enum class Gear { none, park, reverse, neutral, drive, low };

/// What the other reports tell of the car.
struct CarLayout {
  explicit CarLayout(bus::Platform platform);

  [[nodiscard]] Gear gear_in(std::uint64_t payload) const {
    return static_cast<Gear>(gear.raw(payload));
  }

  Field speed_kph, gear;
  Flags ok_button, bus_fault;
};

}  // namespace steertwin::spec::watchdog
