// The part of CanBus that injects faults, and runs what is due by the clock and not by the wire.

#include <algorithm>

#include "bus/can_bus.hpp"
#include "bus/wire.hpp"

namespace steertwin::bus {

void CanBus::begin_fault(std::size_t handle, const FrameFault& fault) {
  faults_.begin(handle, fault);
  if (faults_.may_corrupt()) {
    plain_senders_ = {};
  }
}

void CanBus::end_fault(std::size_t handle) {
  faults_.end(handle);
}

void CanBus::set_connected(NodeId node, bool connected, Time now) {
  Node& changed = nodes_[node];
  if (changed.connected == connected) {
    return;
  }
  leave_wire(node, now);
  changed.connected = connected;
  if (changed.recovery) {
    changed.recovery->interrupt(now);
    if (!connected || !wire_taken(now)) {
      changed.recovery->resume(now);
    }
  }
  review_nodes(now);
}

void CanBus::set_powered(NodeId node, bool powered, Time now) {
  Node& changed = nodes_[node];
  if (changed.powered == powered) {
    return;
  }
  leave_wire(node, now);
  changed.powered = powered;
  if (!powered) {
    for (; !changed.queue.empty(); changed.queue.pop()) {
      ledger_.close(changed.queue.front().row, &Statistics::frames_discarded_at_power_off);
    }
    waiting_.erase(node);
    held_.discard(node, ledger_);
    changed.errors = {};
    changed.recovery.reset();
    changed.suspended_until = {};
    changed.lone_try_ends = kNever;
  } else if (changed.babble) {
    changed.babble->due = now;
  }
  review_nodes(now);
}

void CanBus::set_babbling(NodeId node, std::optional<Frame> frame, Time period, Time now) {
  // A plain frame's end reviews no node, so it would not refill the babbler's queue.
  expose_plain_frame(now);
  nodes_[node].babble.reset();
  if (frame) {
    nodes_[node].babble = {.frame = *frame, .period = period, .due = now};
  }
  review_nodes(now);
}

bool CanBus::submit_with_faults(NodeId node, const Frame& frame, Time now) {
  if (!nodes_[node].powered) {
    ledger_.close(offer(frame, now).row, &Statistics::frames_discarded_at_power_off);
    return false;
  }
  const FrameFaults::Treatment treatment = faults_.treat_submission(node, frame);
  if (treatment.dropped) {
    ledger_.close(offer(frame, now).row, &Statistics::frames_dropped_by_fault);
    return true;
  }

  const bool delayed = treatment.delay > Time::zero();
  bool accepted = false;
  for (int copy = 0; copy < treatment.copies; ++copy) {
    const QueuedFrame queued = offer(frame, now);
    if (!delayed) {
      accepted = enqueue(node, queued, now) || accepted;
    } else if (held_.hold({.due = now + treatment.delay, .node = node, .queued = queued})) {
      accepted = true;
    } else {
      ledger_.close(queued.row, &Statistics::frames_lost_to_full_queue);
    }
  }
  if (delayed || !nodes_[node].connected) {
    review_nodes(now);
  }
  return accepted;
}

const CanBus::Delivery* CanBus::advance_disturbed() {
  ++errors_version_;
  // Timers go first, so that the frames they queue compete with the others of that instant.
  if (timer_event_ == next_event_) {
    run_timers(next_event_);
  } else if (phase_ == Phase::contending) {
    start_attempt();
  } else {
    return finish_attempt();
  }
  return nullptr;
}

void CanBus::run_timers(Time now) {
  while (held_.next_due() <= now) {
    const HeldFrames::Entry entry = held_.release();
    enqueue(entry.node, entry.queued, now);
  }
  for (NodeId id = 0; id < nodes_.size(); ++id) {
    if (const Node& node = nodes_[id]; node.powered && node.babble && node.babble->due <= now) {
      babble(id, now);
    }
  }
  review_nodes(now);
}

void CanBus::babble(NodeId node, Time now) {
  Babble& babble = *nodes_[node].babble;
  submit(node, babble.frame, now);
  if (babble.period > Time::zero()) {
    babble.due = now + babble.period;
  } else if (nodes_[node].queue.empty()) {
    // A fault took the frame. Trying again at once would stop the clock.
    babble.due = now + (frame_bits(babble.frame) + kIntermissionBits) * kBitTime;
  } else {
    babble.due = kNever;
  }
}

/// Derives from the nodes who is on the bus, who may send plain frames, and what happens next.
void CanBus::review_nodes(Time now) {
  ++errors_version_;
  on_bus_ = {};
  plain_senders_ = {};
  bool calm = !faults_.may_corrupt();
  timer_event_ = held_.next_due();
  for (NodeId id = 0; id < nodes_.size(); ++id) {
    Node& node = nodes_[id];
    node.catch_up(now);
    if (node.babble && node.babble->due == kNever && node.queue.empty()) {
      node.babble->due = now;
    }
    const NodeStatus counters = node.errors.status();
    if (node.on_bus()) {
      on_bus_.insert(id);
      calm = calm && counters.rec == 0;
      if (counters.tec == 0) {
        plain_senders_.insert(id);
      }
    }
    calm = calm && !node.recovery && !(node.babble && node.powered);
    timer_event_ = std::min(timer_event_, node.next_timer());
  }
  if (!calm || on_bus_.size() < 2) {
    plain_senders_ = {};
  }

  if (wire_taken(now)) {
    schedule_wire(phase_, wire_event_);
  } else {
    arbitrate(now);
  }
}

}  // namespace steertwin::bus
