#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include "bus/can/attempt.hpp"
#include "bus/can/frame_faults.hpp"
#include "bus/can/held_frames.hpp"
#include "bus/can/ledger.hpp"
#include "bus/can/node.hpp"
#include "bus/frame.hpp"

namespace steertwin::bus {

/// One classic CAN segment. It is passive: the owner calls `advance` when `next_event` falls due,
/// and reads `next_event` again after every call. No `now` may be past `next_event`.
/// Each node sends its frames in the order it queued them, and the heads of the queues arbitrate.
class CanBus {
 public:
  using Statistics = bus::Statistics;
  using IdStatistics = bus::IdStatistics;

  struct Delivery {
    TimedFrame timed{};
    /// Of merged frames, the one attached first.
    NodeId sender = 0;
    /// When it was submitted.
    Time queued_at{};
    NodeSet receivers{};
  };

  /// Adds a powered and connected node, before any traffic. Throws past `kMaxNodes`.
  /// A frame keeps its place in the queue until it has been sent.
  NodeId attach(std::size_t queue_frames, NodeOptions options = {});

  /// Returns false if the node is off or has no room. A frame that a fault drops seems accepted.
  bool submit(NodeId node, const Frame& frame, Time now);

  /// A frame that nobody acknowledges is sent again for ever, so this may never be `kNever`.
  [[nodiscard]] Time next_event() const { return next_event_; }

  /// Runs the event that is due, and returns a frame if that was the end of a good one.
  /// Call it after all submissions of that instant, so that they all compete.
  /// The result is `last_delivery`, or null.
  const Delivery* advance();
  [[nodiscard]] const Delivery& last_delivery() const { return delivery_; }

  /// Whether the node listened to the whole frame without sending it.
  // NOLINTNEXTLINE(readability-convert-member-functions-to-static): asked of the bus, like the rest
  [[nodiscard]] bool hears(NodeId node, const Delivery& delivery) const {
    return delivery.receivers.contains(node);
  }

  /// When the frame at the head of the node's queue was submitted; `kNever` if there is none.
  [[nodiscard]] Time waiting_since(NodeId node) const {
    return nodes_[node].queue.empty() ? kNever : nodes_[node].queue.front().submitted_at;
  }

  [[nodiscard]] NodeStatus status(NodeId node) const { return nodes_[node].errors.status(); }

  /// Goes up whenever a `status` or the number of error frames may have changed.
  [[nodiscard]] std::uint64_t errors_version() const { return errors_version_; }

  /// `handle` is any number of the caller's choice. Throws past `kMaxFrameFaults` at once.
  /// A frame that has already won the bus escapes a corruption that begins now.
  void begin_fault(std::size_t handle, const FrameFault& fault);
  /// Frames that the fault has delayed stay delayed.
  void end_fault(std::size_t handle);

  /// A node that is cut off neither hears nor is heard, and behaves as a lone node does.
  void set_connected(NodeId node, bool connected, Time now);
  /// Switching off discards the node's frames, held ones too, and resets its error counters.
  void set_powered(NodeId node, bool powered, Time now);
  /// While it is powered the node submits `frame` every `period`, or back to back if that is zero.
  void set_babbling(NodeId node, std::optional<Frame> frame, Time period, Time now);

  [[nodiscard]] std::uint64_t error_frames() const { return ledger_.error_frames(); }
  [[nodiscard]] Statistics statistics() const { return ledger_.total(); }
  /// Standard ids in order, then extended ones, then the overflow if there is any. Allocates.
  [[nodiscard]] std::vector<IdStatistics> statistics_by_id() const { return ledger_.by_id(); }

 private:
  enum class Phase {
    idle,
    /// `sender_` starts at `start_`, unless it is beaten by then, and nothing can go wrong.
    /// Such a frame needs no event but its end.
    plain_frame,
    /// The next event is the arbitration at `start_`.
    contending,
    /// `attempt_` is on the wire.
    attempting,
  };

  struct Measured {
    /// The arbitration key and the DLC.
    std::uint64_t header = ~std::uint64_t{0};
    std::uint64_t payload = 0;
    std::int16_t bits = 0;
    Ledger::Row row = 0;
  };

  // The path of every frame: can_bus.cpp.
  QueuedFrame offer(const Frame& frame, Time now);
  bool enqueue(NodeId node, const QueuedFrame& queued, Time now);
  void dequeue(NodeId node, Time now);
  void arbitrate(Time now);
  void plan_plain_frame(NodeId sender, int bits, Time now);
  void finish_plain_frame();
  void schedule_wire(Phase phase, Time event);
  [[nodiscard]] bool wire_taken(Time now) const;
  [[nodiscard]] NodeSet contenders() const { return waiting_ & on_bus_; }

  // `noinline` keeps the rest out of that path.

  // Frames that may fail: can/bus_errors.cpp.
  [[gnu::noinline]] void contend(Time now);
  void start_attempt();
  void open_attempt(NodeSet senders, std::optional<int> hit_bit);
  void schedule_attempt_end(Time now);
  const Delivery* finish_attempt();
  void settle(const Attempt::Part& part, Time now);
  void expose_plain_frame(Time now);
  void leave_wire(NodeId node, Time now);

  // Injected faults and what runs by the clock: can/bus_faults.cpp.
  [[gnu::noinline]] bool submit_with_faults(NodeId node, const Frame& frame, Time now);
  [[gnu::noinline]] const Delivery* advance_disturbed();
  void run_timers(Time now);
  void babble(NodeId node, Time now);
  void review_nodes(Time now);

  std::vector<Node> nodes_;
  /// Powered, connected and not bus-off.
  NodeSet on_bus_;
  /// With a frame in their queue.
  NodeSet waiting_;
  /// Of the waiting nodes, kept together for a quick arbitration.
  std::array<std::uint32_t, kMaxNodes> head_keys_{};
  /// Whose frames cannot fail, and change no error counter, unless they clash.
  NodeSet plain_senders_;

  std::uint64_t errors_version_ = 0;

  Phase phase_ = Phase::idle;
  NodeId sender_ = 0;
  Time start_{};
  Time free_at_{};
  Time wire_event_ = kNever;
  Time timer_event_ = kNever;
  Time next_event_ = kNever;
  Delivery delivery_;

  /// By the low bits of the id. Many frames repeat the last, and need not be measured again.
  std::array<Measured, 32> measured_{};
  Ledger ledger_;
  FrameFaults faults_;
  HeldFrames held_;
  Attempt attempt_;
  /// The id that `attempt_` is charged to.
  Ledger::Row attempt_row_ = 0;
};

}  // namespace steertwin::bus
