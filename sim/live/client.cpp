#include "sim/live/client.hpp"

#include <fcntl.h>

#include <array>
#include <cerrno>

namespace steertwin::sim::live {
namespace {

using namespace std::chrono_literals;
using Phase = bus::LinkProtocol::Phase;

constexpr Time kHandshakeLimit = 10s;
constexpr Time kHoldAfterHandshake = 100ms;
constexpr int kMostDatagramsAtOnce = 16;

/// ENOBUFS is how a CAN socket says that its queue is full.
bool should_retry() {
  return errno == EAGAIN || errno == EINTR || errno == ENOBUFS;
}

}  // namespace

Client::Client(Descriptor descriptor, std::unique_ptr<bus::LinkProtocol> protocol, Kind kind,
               std::string name, Time now)
    : descriptor_{std::move(descriptor)},
      protocol_{std::move(protocol)},
      kind_{kind},
      account_{.name = std::move(name)},
      output_{protocol_->greet()},
      give_up_at_{kind == Kind::connection ? now + kHandshakeLimit : bus::kNever} {
  fcntl(descriptor_.number(), F_SETFL, fcntl(descriptor_.number(), F_GETFL) | O_NONBLOCK);
}

bool Client::listening() const {
  return !gone_ && protocol_->phase() != Phase::closed;
}

void Client::read(Time now) {
  std::array<char, 2048> bytes;
  const int reads = protocol_->datagram_bytes() > 0 ? kMostDatagramsAtOnce : 1;
  for (int count = 0; count < reads && !gone_; ++count) {
    const ssize_t size = ::read(descriptor_.number(), bytes.data(), bytes.size());
    if (size > 0) {
      take({bytes.data(), static_cast<std::size_t>(size)}, now);
      continue;
    }
    if (size == 0 || !should_retry() || now > give_up_at_) {
      hang_up();
    }
    break;
  }
}

void Client::take(std::string_view bytes, Time now) {
  bus::LinkProtocol::Intake intake;
  protocol_->take(bytes, intake);
  account_.garbled += intake.garbled;
  for (const bus::Frame& frame : intake.frames) {
    if (to_bus_.size() < kQueueFrames) {
      to_bus_.push_back(frame);
    } else {
      ++account_.sent_dropped;
    }
  }
  if (output_.size() < kOutputBytes) {
    output_ += intake.reply;
  }
  if (protocol_->phase() != Phase::closed || !intake.frames.empty()) {
    give_up_at_ = bus::kNever;
  }
  hold_until_ = protocol_->phase() == Phase::opening ? now + kHoldAfterHandshake : now;
}

void Client::hang_up() {
  gone_ = kind_ == Kind::connection;
  output_ = protocol_->greet();
  held_.clear();
}

std::optional<bus::Frame> Client::take_frame() {
  if (to_bus_.empty()) {
    return std::nullopt;
  }
  const bus::Frame frame = to_bus_.front();
  to_bus_.pop_front();
  ++account_.frames_sent;
  account_.needlessly_extended += frame.extended && frame.id <= bus::kMaxStandardId ? 1U : 0U;
  return frame;
}

void Client::give(const bus::TimedFrame& timed) {
  if (!listening()) {
    return;
  }
  if (output_.size() + held_.size() >= kOutputBytes) {
    ++account_.received_dropped;
    return;
  }
  const std::size_t size_before = held_.size();
  protocol_->append(held_, timed);
  account_.frames_received += held_.size() > size_before ? 1U : 0U;
}

void Client::write(Time now) {
  if (now >= hold_until_) {
    output_ += held_;
    held_.clear();
  }
  const std::size_t datagram = protocol_->datagram_bytes();
  std::size_t done = 0;
  while (!gone_ && done < output_.size()) {
    const std::size_t size = datagram > 0 ? datagram : output_.size() - done;
    const ssize_t written = ::write(descriptor_.number(), output_.data() + done, size);
    // If it has gone, reading finds that out, after all that it had sent.
    if (written <= 0) {
      break;
    }
    done += static_cast<std::size_t>(written);
  }
  output_.erase(0, done);
}

}  // namespace steertwin::sim::live
