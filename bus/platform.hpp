#pragma once

#include <array>
#include <span>
#include <string_view>

#include "bus/signal.hpp"

namespace steertwin::bus {

enum class Platform { fca_wk2, ford_u6, oscc_v1_1, oscc_v1_2 };

inline constexpr std::array kPlatforms{Platform::fca_wk2, Platform::ford_u6, Platform::oscc_v1_1,
                                       Platform::oscc_v1_2};
inline constexpr std::array kDataspeedPlatforms{Platform::fca_wk2, Platform::ford_u6};
inline constexpr std::array kOsccPlatforms{Platform::oscc_v1_1, Platform::oscc_v1_2};

constexpr bool is_oscc(Platform platform) {
  return platform == Platform::oscc_v1_1 || platform == Platform::oscc_v1_2;
}

/// Those that are simulated. Of OSCC, that is steering alone.
constexpr std::span<const Module> modules_of(Platform platform) {
  return std::span{kModules}.first(is_oscc(platform) ? 1 : kModules.size());
}

[[nodiscard]] std::string_view name_of(Platform platform);

/// The platform's messages in id order. They are constant and live as long as the program.
[[nodiscard]] std::span<const Message> messages_of(Platform platform);

/// Throws `std::out_of_range` if there is none. For set-up, not for the stepping path.
[[nodiscard]] const Message& message_of(Platform platform, std::string_view name);

}  // namespace steertwin::bus
