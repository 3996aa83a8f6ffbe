#pragma once

#include <span>
#include <vector>

#include "bus/can_bus.hpp"
#include "bus/signal.hpp"
#include "sim/kernel/node_clock.hpp"
#include "sim/kernel/random.hpp"
#include "sim/timeline/action.hpp"
#include "sim/timeline/pid.hpp"

namespace steertwin::sim {

/// The user's computer: it sends at most one periodic stream of each message.
class Host {
 public:
  Host(std::span<const bus::Message> messages, bus::NodeId node, double drift_ppm,
       std::uint64_t seed);

  /// A stream that is already running keeps its phase.
  void start(const action::StartStream& action, Time now);
  void update(const action::UpdateStream& action, Time now);
  void stop(const action::StopStream& action);

  [[nodiscard]] bus::NodeId node() const { return node_; }
  [[nodiscard]] Time next_send() const;

  /// Queues the frames that are due, in the order in which their streams were started.
  void send_due(Time now, const HeldFrames& heard, bus::CanBus& bus);

 private:
  struct Stream {
    const bus::Message* message = nullptr;
    std::vector<Source> sources;
    std::vector<PidLoop> loops;
    Random random;
    NodeClock clock;
    Time period{};
    Time jitter{};
    /// On the stream's own clock, and without jitter, which therefore never adds up.
    Time nominal_send{};
    Time next_send{};
    std::uint8_t dlc = 0;
    std::uint64_t payload = 0;
    /// A bit for each signal whose value may differ from that in `payload`.
    std::uint64_t stale = 0;

    void set(std::span<const action::SignalValue> values, Time now);
    bus::Frame next_frame(Time now, const HeldFrames& heard);
    void encode(Time now, const HeldFrames& heard);
  };

  bus::NodeId node_;
  double drift_ppm_;
  /// One for each message.
  std::vector<Stream> streams_;
  std::vector<std::size_t> running_;
};

}  // namespace steertwin::sim
