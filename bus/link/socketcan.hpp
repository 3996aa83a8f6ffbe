#pragma once

#include "bus/link/link_protocol.hpp"

namespace steertwin::bus {

/// The datagrams of a raw SocketCAN socket: one `can_frame` each.
class SocketCan final : public LinkProtocol {
 public:
  std::string_view greet() override { return ""; }
  void take(std::string_view bytes, Intake& intake) override;
  [[nodiscard]] Phase phase() const override { return Phase::open; }
  void append(std::string& bytes, const TimedFrame& timed) const override;
  [[nodiscard]] std::size_t datagram_bytes() const override;
};

}  // namespace steertwin::bus
