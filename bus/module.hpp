#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <string_view>

namespace steertwin::bus {

/// The nodes of a by-wire kit.
enum class Module : std::uint8_t { steering, brake, throttle, shifter };

inline constexpr std::array kModules{Module::steering, Module::brake, Module::throttle,
                                     Module::shifter};

constexpr std::size_t index_of(Module module) {
  return static_cast<std::size_t>(module);
}

constexpr std::string_view name_of(Module module) {
  constexpr std::array<std::string_view, kModules.size()> kNames{"steering", "brake", "throttle",
                                                                 "shifter"};
  return kNames[index_of(module)];
}

}  // namespace steertwin::bus
