#include "bus/can_bus.hpp"

#include <algorithm>
#include <cassert>
#include <stdexcept>

#include "bus/wire.hpp"

namespace steertwin::bus {

NodeId CanBus::attach(std::size_t queue_frames, NodeOptions options) {
  if (nodes_.size() == kMaxNodes) {
    throw std::length_error{"too many nodes on one bus"};
  }
  nodes_.push_back({.queue = FrameQueue{queue_frames}, .options = options});
  review_nodes(Time{});
  return nodes_.size() - 1;
}

// These two are flattened, as their steps are so small that calls would dominate.
[[gnu::flatten]] bool CanBus::submit(NodeId node, const Frame& frame, Time now) {
  if (!faults_.empty() || !on_bus_.contains(node)) [[unlikely]] {
    return submit_with_faults(node, frame, now);
  }
  return enqueue(node, offer(frame, now), now);
}

[[gnu::flatten]] const CanBus::Delivery* CanBus::advance() {
  assert(next_event_ != kNever);
  if (phase_ != Phase::plain_frame || timer_event_ == next_event_) [[unlikely]] {
    return advance_disturbed();
  }
  finish_plain_frame();
  return &delivery_;
}

QueuedFrame CanBus::offer(const Frame& frame, Time now) {
  Measured& last = measured_[frame.id % measured_.size()];
  const std::uint32_t key = arbitration_key(frame);
  const std::uint64_t header = std::uint64_t{key} << 4U | frame.dlc;
  if (last.header != header) [[unlikely]] {
    last = {.header = header, .payload = ~frame.payload, .row = ledger_.row_of(frame)};
  }
  if (last.payload != frame.payload) {
    last.payload = frame.payload;
    last.bits = static_cast<std::int16_t>(frame_bits(frame));
  }
  ledger_.offer(last.row);
  return {.frame = frame,
          .submitted_at = now,
          .arbitration_key = key,
          .bits = last.bits,
          .row = last.row};
}

bool CanBus::enqueue(NodeId node, const QueuedFrame& queued, Time now) {
  FrameQueue& queue = nodes_[node].queue;
  if (queue.full()) {
    ledger_.close(queued.row, &Statistics::frames_lost_to_full_queue);
    return false;
  }
  const bool new_head = queue.empty();
  queue.push(queued);
  if (!new_head) {
    return true;
  }
  waiting_.insert(node);
  head_keys_[node] = queued.arbitration_key;
  if (phase_ == Phase::idle && plain_senders_.contains(node)) {
    plan_plain_frame(node, queued.bits, now);
    return true;
  }
  const bool loses = phase_ == Phase::plain_frame && head_keys_[node] > head_keys_[sender_];
  if (!loses && !wire_taken(now)) {
    arbitrate(now);
  }
  return true;
}

void CanBus::dequeue(NodeId node, Time now) {
  FrameQueue& queue = nodes_[node].queue;
  ledger_.deliver(queue.front().row, now - queue.front().submitted_at);
  queue.pop();
  if (queue.empty()) {
    waiting_.erase(node);
  } else {
    head_keys_[node] = queue.front().arbitration_key;
  }
}

bool CanBus::wire_taken(Time now) const {
  return phase_ == Phase::attempting || (phase_ == Phase::plain_frame && now > start_);
}

void CanBus::arbitrate(Time now) {
  if (contenders().empty()) {
    schedule_wire(Phase::idle, kNever);
    return;
  }
  NodeSet rivals = contenders();
  NodeId winner = rivals.first();
  rivals.erase(winner);
  bool clash = false;
  for (const NodeId rival : rivals) {
    if (head_keys_[rival] <= head_keys_[winner]) {
      clash = head_keys_[rival] == head_keys_[winner];
      winner = rival;
    }
  }
  if (clash || !plain_senders_.contains(winner)) [[unlikely]] {
    contend(now);
  } else {
    plan_plain_frame(winner, nodes_[winner].queue.front().bits, now);
  }
}

void CanBus::plan_plain_frame(NodeId sender, int bits, Time now) {
  sender_ = sender;
  start_ = now > free_at_ ? now : free_at_;
  schedule_wire(Phase::plain_frame, start_ + bits * kBitTime);
}

void CanBus::finish_plain_frame() {
  const Time now = wire_event_;
  const QueuedFrame& sent = nodes_[sender_].queue.front();
  delivery_.timed.time = now;
  delivery_.timed.frame = sent.frame;
  delivery_.sender = sender_;
  delivery_.queued_at = sent.submitted_at;
  delivery_.receivers = on_bus_;
  delivery_.receivers.erase(sender_);

  free_at_ = now + kIntermissionBits * kBitTime;
  ledger_.occupy(sent.row, free_at_ - start_);
  dequeue(sender_, now);
  arbitrate(now);
}

void CanBus::schedule_wire(Phase phase, Time event) {
  phase_ = phase;
  wire_event_ = event;
  next_event_ = Time{std::min(event.count(), timer_event_.count())};
}

}  // namespace steertwin::bus
