#pragma once

#include <functional>
#include <map>

#include "bus/can_bus.hpp"
#include "sim/live/client.hpp"

namespace steertwin::sim::live {

/// Joins the clients to the host's node of the bus, which they share. They take turns, and together
/// get about half of the bus, so that none can starve another or the modules.
class Switchboard {
 public:
  static constexpr std::size_t kMostClients = 32;
  static constexpr Time kFrameSpacing = std::chrono::microseconds{500};
  static constexpr int kBurstFrames = 8;

  /// It is called for each client that has finished.
  explicit Switchboard(std::function<void(const Account&)> on_leave)
      : on_leave_{std::move(on_leave)} {}

  [[nodiscard]] bool full() const { return clients_.size() >= kMostClients; }
  void attach(Client client);
  [[nodiscard]] std::size_t listeners() const;

  /// Reads from all, and returns the frames to queue. Each has an instant of its own, from
  /// `soonest`.
  [[nodiscard]] std::vector<bus::TimedFrame> collect(Time soonest);
  /// Gives a frame to all but its sender.
  void deliver(const bus::CanBus::Delivery& delivery);
  void write(Time now);

  void dismiss_all();

 private:
  struct Sent {
    bus::Frame frame;
    std::uint64_t client = 0;
  };

  std::optional<Sent> next_in_turn();

  std::function<void(const Account&)> on_leave_;
  /// By a number that is never used again.
  std::map<std::uint64_t, Client> clients_;
  std::uint64_t attached_ = 0;
  std::uint64_t last_turn_ = 0;
  /// When the frames so far would all have gone, at their spacing.
  Time paid_until_{};
  /// The latest frames, by the instant at which they were queued.
  std::map<Time, Sent> sent_;
};

}  // namespace steertwin::sim::live
