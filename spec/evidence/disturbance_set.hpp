#pragma once

#include <array>
#include <cstdint>

#include "bus/module.hpp"
#include "spec/conditions.hpp"

namespace steertwin::spec {

/// The disturbances that are in force, and the modules that they were set for.
class DisturbanceSet {
 public:
  /// Returns whether that is a change.
  bool set(bus::Module module, Disturbance disturbance, bool active) {
    if (active == on(module, disturbance)) {
      return false;
    }
    bits_[bus::index_of(module)] ^= bit_of(disturbance);
    return true;
  }

  template <class... Disturbances>
  [[nodiscard]] bool on(bus::Module module, Disturbances... any_of) const {
    return (bits_[bus::index_of(module)] & (bit_of(any_of) | ...)) != 0;
  }

  template <class... Disturbances>
  [[nodiscard]] bool anywhere(Disturbances... any_of) const {
    return ((bits_[0] | bits_[1] | bits_[2] | bits_[3]) & (bit_of(any_of) | ...)) != 0;
  }

 private:
  static constexpr std::uint32_t bit_of(Disturbance disturbance) {
    return 1U << static_cast<unsigned>(disturbance);
  }

  std::array<std::uint32_t, bus::kModules.size()> bits_{};
};

}  // namespace steertwin::spec
