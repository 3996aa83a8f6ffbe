#include "bus/platform.hpp"

#include <stdexcept>
#include <string>

#include "bus/dataspeed/messages.hpp"
#include "bus/oscc/messages.hpp"

namespace steertwin::bus {

std::string_view name_of(Platform platform) {
  constexpr std::array<std::string_view, kPlatforms.size()> kNames{"fca_wk2", "ford_u6",
                                                                   "oscc_v1_1", "oscc_v1_2"};
  return kNames[static_cast<std::size_t>(platform)];
}

std::span<const Message> messages_of(Platform platform) {
  static const std::array<std::vector<Message>, kPlatforms.size()> by_platform{
      dataspeed_messages(Platform::fca_wk2), dataspeed_messages(Platform::ford_u6),
      oscc_messages(Platform::oscc_v1_1), oscc_messages(Platform::oscc_v1_2)};
  return by_platform[static_cast<std::size_t>(platform)];
}

const Message& message_of(Platform platform, std::string_view name) {
  for (const Message& message : messages_of(platform)) {
    if (message.name == name) {
      return message;
    }
  }
  throw std::out_of_range{std::string{name_of(platform)} + " has no message " + std::string{name}};
}

}  // namespace steertwin::bus
