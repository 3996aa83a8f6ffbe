#pragma once

#include <doctest/doctest.h>

#include <cstdint>
#include <string_view>
#include <vector>

#include "bus/can_bus.hpp"
#include "bus/frame_text.hpp"
#include "bus/wire.hpp"

namespace steertwin::bus {

using Ids = std::vector<std::uint32_t>;

/// A bus with three nodes, and the owner's loop around it.
struct Bench {
  Bench() : Bench{NodeOptions{}} {}
  /// The options are the first node's.
  explicit Bench(NodeOptions options)
      : first{bus.attach(4, options)}, second{bus.attach(4)}, third{bus.attach(4)} {}

  bool send(NodeId node, std::string_view text) { return bus.submit(node, parse_frame(text), now); }

  void step() {
    REQUIRE(bus.next_event() != kNever);
    REQUIRE(bus.next_event() >= now);
    now = bus.next_event();
    if (const auto* delivery = bus.advance()) {
      delivered.push_back(*delivery);
    }
  }

  /// Leaves the events of `end` itself to be run.
  void run_to(Time end) {
    while (bus.next_event() < end) {
      step();
    }
    now = end;
  }

  void run_to_error(std::uint64_t error_frames) {
    const Time limit = now + std::chrono::seconds{1};
    while (bus.error_frames() < error_frames) {
      REQUIRE(now < limit);
      step();
    }
  }

  void corrupt(NodeId sender, std::uint64_t attempts, std::uint64_t seed = 0) {
    bus.begin_fault(
        sender,
        {.kind = FrameFault::Kind::corrupt, .sender = sender, .count = attempts, .seed = seed});
  }

  [[nodiscard]] Ids ids() const {
    Ids result;
    for (const CanBus::Delivery& delivery : delivered) {
      result.push_back(delivery.timed.frame.id);
    }
    return result;
  }

  CanBus bus;
  NodeId first;
  NodeId second;
  NodeId third;
  Time now{};
  std::vector<CanBus::Delivery> delivered;
};

/// 87 bits long, of which the acknowledge slot is the 79th.
inline constexpr std::string_view kSample = "222#0011223344";

}  // namespace steertwin::bus
