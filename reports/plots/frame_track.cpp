#include "reports/plots/frame_track.hpp"

#include <utility>

namespace steertwin::reports {

FrameTrack::FrameTrack(const bus::Frame& first, const bus::Message* message) : first_{first} {
  if (message == nullptr) {
    return;
  }
  for (const bus::Signal& signal : message->signals) {
    const bool on_page = !signal.page || signal.page == message->multiplexer->read(first.payload);
    if (on_page && signal.bits.bytes_needed() <= first.size()) {
      signals_.push_back(&signal);
    }
  }
}

void FrameTrack::add_whole(const bus::TimedFrame& timed, std::uint64_t line) {
  keepers_.clear();
  keep({.time = timed.time, .line = line, .payload = timed.frame.payload});
}

void FrameTrack::add_thinned(const bus::TimedFrame& timed, std::uint64_t line) {
  const std::uint64_t payload = timed.frame.payload;
  const bool repeats = latest_ && latest_->payload == payload;
  latest_ = {.order = frames_thinned_++, .time = timed.time, .line = line, .payload = payload};
  if (repeats) {
    return;
  }
  keepers_.resize(signals_.size());
  for (std::size_t index = 0; index < signals_.size(); ++index) {
    keepers_[index].add(signals_[index]->decode(payload), *latest_);
  }
}

void FrameTrack::flush() {
  if (!latest_) {
    return;
  }
  std::vector<Sample> kept{*latest_};
  latest_.reset();
  for (PeakKeeper<Sample>& keeper : keepers_) {
    keeper.flush([&kept](const Sample& sample) { kept.push_back(sample); });
  }
  sort_unique(kept, &Sample::order);
  for (const Sample& sample : kept) {
    keep(sample);
  }
}

void FrameTrack::keep(const Sample& sample) {
  times_us_.add(bus::nearest_microsecond(sample.time));
  lines_.add(static_cast<std::int64_t>(sample.line));
  payloads_.push_back(sample.payload);
}

void FrameTrack::append_to(std::string& bytes) const {
  append_integer(bytes, first_.id);
  append_integer(bytes, first_.extended ? 1 : 0);
  append_integer(bytes, first_.remote ? 1 : 0);
  append_integer(bytes, first_.dlc);
  append_integer(bytes, std::ssize(payloads_));
  bytes += times_us_.bytes();
  bytes += lines_.bytes();
  for (int index = 0; index < first_.size(); ++index) {
    const std::size_t start = bytes.size();
    bytes.resize(start + payloads_.size());
    char* change = bytes.data() + start;
    std::uint8_t before = 0;
    for (const std::uint64_t payload : payloads_) {
      const std::uint8_t byte = bus::Frame{.payload = payload}.byte(index);
      *change++ = static_cast<char>(byte - std::exchange(before, byte));
    }
  }
}

}  // namespace steertwin::reports
