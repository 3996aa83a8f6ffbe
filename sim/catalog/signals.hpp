#pragma once

#include <optional>
#include <span>
#include <string>
#include <variant>

#include "sim/rig/rig.hpp"

namespace steertwin::sim {

/// Something that expectations and traces can read from a rig.
struct SignalInfo {
  using TrueValue = double (*)(const Rig&);
  struct OnBus {
    /// In the rig's `HeldFrames`.
    std::size_t slot = 0;
    const bus::Signal* signal = nullptr;
  };

  std::string name;
  std::string_view unit;
  std::string_view description;
  /// It can change only at an instant with one of these changes.
  Changes changes = 0;
  std::variant<TrueValue, Input, OnBus> origin;
  /// It has a column in signals.csv.
  bool traced = true;

  /// Empty before the first frame that carries it, and NaN for an "unknown" code.
  [[nodiscard]] std::optional<double> read(const Rig& rig) const;
  /// The unit, where it depends on the last frame.
  [[nodiscard]] std::string_view present_unit(const Rig& rig) const;
};

/// `time_s` first; then true signals, inputs, the signals on the bus, and `epas.fault`.
/// They are constant and live as long as the program.
[[nodiscard]] std::span<const SignalInfo> signals_of(bus::Platform platform);

}  // namespace steertwin::sim
