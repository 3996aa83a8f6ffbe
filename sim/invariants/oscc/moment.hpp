#pragma once

#include <array>
#include <optional>

#include "spec/oscc/protocol.hpp"

// What OSCC's invariants judge. None of it comes from inside the firmware.
namespace steertwin::sim::oscc {

/// The high channel and the low one, in steps of the 12-bit DAC.
using Codes = std::array<double, 2>;

inline constexpr double kCodesPerVolt = 819.2;
/// One step of the 10-bit ADC.
inline constexpr double kAdcStep = 4;

/// What the frames that came since the last tick add up to, taken in their order.
struct Orders {
  /// It is to be enabled now, unless a fault forbids that.
  bool wanted = false;
  /// There was an enable, and there was one that found it disabled.
  bool enable = false;
  bool start = false;
  bool peer_fault = false;
  /// The newest of those that found it enabled.
  std::optional<bus::Frame> command{};
  bool command_follows_enable = false;
};

/// The fault reports that a tick built, by their cause.
struct Faults {
  bool timeout = false;
  bool sensor = false;
  bool driver_override = false;

  [[nodiscard]] bool any() const { return timeout || sensor || driver_override; }
};

/// One tick of the running module.
struct Moment {
  bus::Time now{};
  Orders orders{};
  /// The true voltages, noise included.
  Codes sensor{};
  Codes dac{};
  /// The relay, before the tick and after it.
  bool was_closed = false;
  bool closed = false;
  std::optional<spec::oscc::Report> report{};
  Faults faults{};

  /// It may have been enabled at some point of this tick.
  [[nodiscard]] bool live() const { return was_closed || orders.start; }
};

/// A condition that the module may rightly see either way when it is close.
struct Bounds {
  bool surely = false;
  bool maybe = false;
};

}  // namespace steertwin::sim::oscc
