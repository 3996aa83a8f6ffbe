// The part of CanBus that sends frames which may fail, and keeps the error counters.

#include <algorithm>

#include "bus/can_bus.hpp"
#include "bus/wire.hpp"

namespace steertwin::bus {

void CanBus::contend(Time now) {
  Time first_ready = kNever;
  for (const NodeId node : contenders()) {
    first_ready = std::min(first_ready, nodes_[node].suspended_until);
  }
  start_ = std::max({now, free_at_, first_ready});
  schedule_wire(Phase::contending, start_);
}

void CanBus::start_attempt() {
  NodeSet senders;
  const QueuedFrame* winner = nullptr;
  for (const NodeId node : contenders()) {
    if (nodes_[node].suspended_until > start_) {
      continue;
    }
    const QueuedFrame& head = nodes_[node].queue.front();
    if (winner == nullptr || head.arbitration_key < winner->arbitration_key) {
      winner = &head;
      senders = {};
    }
    if (head.arbitration_key == winner->arbitration_key) {
      senders.insert(node);
    }
  }
  open_attempt(senders, faults_.hit_attempt(senders, nodes_[senders.first()].queue.front().frame));
  schedule_attempt_end(start_);

  for (Node& node : nodes_) {
    if (node.recovery && node.connected) {
      node.recovery->interrupt(start_);
    }
  }
  review_nodes(start_);
}

void CanBus::open_attempt(NodeSet senders, std::optional<int> hit_bit) {
  attempt_.open(hit_bit);
  attempt_row_ = nodes_[senders.first()].queue.front().row;
  for (const NodeId id : on_bus_) {
    const Node& node = nodes_[id];
    Attempt::Part part{.node = id, .passive = !node.errors.active()};
    if (senders.contains(id)) {
      part.frame = node.queue.front().frame;
    }
    attempt_.add(part);
  }
}

void CanBus::schedule_attempt_end(Time now) {
  attempt_.resolve();
  schedule_wire(Phase::attempting, std::max(now, start_ + attempt_.outcome().bits * kBitTime));
}

/// Turns a plain frame that is on the wire into an attempt, which a change to a node can affect.
void CanBus::expose_plain_frame(Time now) {
  if (phase_ == Phase::plain_frame && wire_taken(now)) {
    open_attempt(NodeSet::of(sender_), std::nullopt);
    schedule_attempt_end(now);
  }
}

void CanBus::leave_wire(NodeId node, Time now) {
  expose_plain_frame(now);
  if (!wire_taken(now)) {
    return;
  }
  // Until its end has been run, even a frame in its last instant can be destroyed.
  const Time elapsed = std::min(now, wire_event_ - kBitTime) - start_;
  attempt_.remove(node, std::max(static_cast<int>(elapsed / kBitTime), 1));
  schedule_attempt_end(now);
}

const CanBus::Delivery* CanBus::finish_attempt() {
  const Time now = wire_event_;
  bool delivered = false;
  NodeSet receivers;
  for (const Attempt::Part& part : attempt_.parts()) {
    if (part.leaves_at_bit != Attempt::kStays || part.result != Attempt::Result::success) {
      continue;
    }
    if (!part.frame) {
      receivers.insert(part.node);
    } else if (delivered) {
      ledger_.count(attempt_row_, &Statistics::frames_merged);
    } else {
      delivered = true;
      delivery_ = {.timed = {.time = now, .frame = *part.frame},
                   .sender = part.node,
                   .queued_at = waiting_since(part.node)};
    }
  }
  if (delivered) {
    delivery_.receivers = receivers;
  } else {
    ledger_.count_error_frame(attempt_row_);
  }
  free_at_ = now + kIntermissionBits * kBitTime;
  ledger_.occupy(attempt_row_, free_at_ - start_);

  for (Node& node : nodes_) {
    if (node.recovery && node.connected) {
      node.recovery->resume(start_ + attempt_.outcome().recessive_from_bit * kBitTime);
    }
  }
  for (const Attempt::Part& part : attempt_.parts()) {
    if (part.leaves_at_bit == Attempt::kStays) {
      settle(part, now);
    }
  }
  phase_ = Phase::idle;
  review_nodes(now);
  return delivered ? &delivery_ : nullptr;
}

void CanBus::settle(const Attempt::Part& part, Time now) {
  Node& node = nodes_[part.node];
  const bool success = part.result == Attempt::Result::success;
  if (!part.frame) {
    if (success) {
      node.errors.count_reception();
    } else {
      node.errors.count_receive_error();
    }
    return;
  }

  if (success) {
    node.errors.count_transmission();
    dequeue(part.node, now);
  } else if (part.result == Attempt::Result::error) {
    node.errors.count_transmit_error();
  }
  const int pause_bits = kIntermissionBits + (node.errors.active() ? 0 : kSuspendBits);
  node.suspended_until = start_ + (part.bits + pause_bits) * kBitTime;
  if (node.errors.bus_off() && node.options.auto_recovery) {
    node.recovery.emplace().resume(now);
  }
}

}  // namespace steertwin::bus
