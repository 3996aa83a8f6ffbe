#include "sim/live/switchboard.hpp"

#include "sim/rig/bus_faults.hpp"

namespace steertwin::sim::live {

void Switchboard::attach(Client client) {
  clients_.emplace(++attached_, std::move(client));
}

std::size_t Switchboard::listeners() const {
  return static_cast<std::size_t>(
      std::ranges::count_if(clients_, [](const auto& entry) { return entry.second.listening(); }));
}

std::vector<bus::TimedFrame> Switchboard::collect(Time soonest) {
  for (auto& [number, client] : clients_) {
    client.read(soonest);
  }
  constexpr std::size_t kRemembered = 65'536;  // a fault may hold a frame back for long
  std::vector<bus::TimedFrame> frames;
  paid_until_ = std::max(paid_until_, soonest);
  for (; paid_until_ < soonest + kBurstFrames * kFrameSpacing; paid_until_ += kFrameSpacing) {
    const std::optional<Sent> sent = next_in_turn();
    if (!sent) {
      break;
    }
    const Time time = sent_.empty() ? soonest : std::max(soonest, sent_.rbegin()->first + Time{1});
    frames.push_back({.time = time, .frame = sent->frame});
    sent_.emplace(time, *sent);
    if (sent_.size() > kRemembered) {
      sent_.erase(sent_.begin());
    }
  }
  std::erase_if(clients_, [this](const auto& entry) {
    if (entry.second.finished()) {
      on_leave_(entry.second.account());
    }
    return entry.second.finished();
  });
  return frames;
}

std::optional<Switchboard::Sent> Switchboard::next_in_turn() {
  auto turn = clients_.upper_bound(last_turn_);
  for (std::size_t asked = 0; asked < clients_.size(); ++asked, ++turn) {
    turn = turn == clients_.end() ? clients_.begin() : turn;
    if (const std::optional<bus::Frame> frame = turn->second.take_frame()) {
      last_turn_ = turn->first;
      return Sent{.frame = *frame, .client = turn->first};
    }
  }
  return std::nullopt;
}

void Switchboard::deliver(const bus::CanBus::Delivery& delivery) {
  const bool from_host = delivery.sender == id_of(Node::host);
  if (!from_host && !delivery.receivers.contains(id_of(Node::host))) {
    return;
  }
  const auto sent = from_host ? sent_.find(delivery.queued_at) : sent_.end();
  const bool from_client = sent != sent_.end() && sent->second.frame == delivery.timed.frame;
  for (auto& [number, client] : clients_) {
    if (!from_client || number != sent->second.client) {
      client.give(delivery.timed);
    }
  }
}

void Switchboard::write(Time now) {
  for (auto& [number, client] : clients_) {
    client.write(now);
  }
}

void Switchboard::dismiss_all() {
  for (const auto& [number, client] : clients_) {
    on_leave_(client.account());
  }
  clients_.clear();
}

}  // namespace steertwin::sim::live
