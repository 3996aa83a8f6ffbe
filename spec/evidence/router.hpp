#pragma once

#include <array>
#include <initializer_list>
#include <string_view>
#include <utility>

#include "bus/frame.hpp"
#include "bus/platform.hpp"

namespace steertwin::spec {

/// Tells a judge by one look-up what a frame is to it. `Role{}` stands for a frame of no concern.
template <class Role>
class Router {
 public:
  struct Route {
    Role role{};
    bus::Module module{};
    /// A shorter frame is not the whole message.
    int bytes = 0;
  };

  Router(bus::Platform platform, std::initializer_list<std::pair<std::string_view, Role>> roles) {
    for (const auto& [name, role] : roles) {
      const bus::Message& message = bus::message_of(platform, name);
      routes_.at(message.id - kFirstId) = {role, message.module, message.dlc};
    }
  }

  /// Null for a frame of no concern.
  [[nodiscard]] const Route* find(const bus::Frame& frame) const {
    const std::uint32_t slot = frame.id - kFirstId;
    if (slot >= routes_.size() || routes_[slot].role == Role{} || frame.extended || frame.remote) {
      return nullptr;
    }
    return &routes_[slot];
  }

 private:
  static constexpr std::uint32_t kFirstId = 0x060;

  std::array<Route, 32> routes_{};
};

}  // namespace steertwin::spec
