#include "spec/evidence/command_log.hpp"

#include <algorithm>

#include "spec/conditions.hpp"

namespace steertwin::spec {

CommandLog::CommandLog(const bus::Message& command, unsigned supported_types)
    : id_{command.id},
      bytes_{command.dlc},
      enable_bit_{command.signal("EN").bits.mask()},
      clear_bit_{command.signal("CLEAR").bits.mask()},
      ignore_bit_{command.signal("IGNORE").bits.mask()},
      type_{command.signal("CMD_TYPE").bits},
      supported_types_{supported_types} {}

void CommandLog::power_up(bus::Time time) {
  commands_.front() = {.time = time, .kind = Command::Kind::none};
  size_ = 1;
  superseded_ = 0;
  last_rise_ = kLongAgo;
  last_clear_ = kLongAgo;
  last_short_clear_ = kLongAgo;
  first_unseen_short_clear_ = bus::kNever;
  last_stray_ = {};
}

void CommandLog::observe(const bus::TimedFrame& timed) {
  if (size_ == 0) {
    start_unknown(timed.time);
  }
  if (timed.frame.carries(id_) && timed.frame.size() >= bytes_) {
    add_full(timed);
  } else {
    add_stray(timed);
  }
}

CommandView CommandLog::view_for_report(bus::Time time, Window built) {
  if (size_ == 0) {
    start_unknown(time);
  }
  drop_oldest(superseded_);

  const std::span<const Command> recent{commands_.data(), size_};
  std::size_t last_seen = size_ - 1;
  while (last_seen > 0 && recent[last_seen].time >= built.earliest) {
    --last_seen;
  }
  superseded_ = last_seen;

  bus::Time short_clear = bus::kNever;
  if (first_unseen_short_clear_ < built.earliest) {
    short_clear = first_unseen_short_clear_;
    first_unseen_short_clear_ =
        last_short_clear_ >= built.earliest ? last_short_clear_ : bus::kNever;
  }
  return {.recent = recent,
          .newly_seen = recent.subspan(1, last_seen),
          .candidates = recent.subspan(last_seen),
          .last_rise = last_rise_,
          .last_clear = last_clear_,
          .last_short_clear = last_short_clear_,
          .newly_seen_short_clear = short_clear,
          .last_stray = last_stray_};
}

void CommandLog::start_unknown(bus::Time time) {
  commands_.front() = {.time = time, .kind = Command::Kind::unknown};
  size_ = 1;
  last_rise_ = time;
  last_clear_ = time;
}

void CommandLog::add_full(const bus::TimedFrame& timed) {
  if (size_ == kCapacity) {
    drop_oldest(kCapacity / 2);
    commands_.front() = {.time = commands_.front().time, .kind = Command::Kind::unknown};
  }
  const Command& previous = commands_[size_ - 1];
  const std::uint64_t payload = timed.frame.payload;
  const bool enable = (payload & enable_bit_) != 0;
  const bool clear = (payload & clear_bit_) != 0;
  const bool may_be_rising = enable && !previous.enable;
  commands_[size_++] = {
      .time = timed.time,
      .payload = payload,
      .kind = Command::Kind::full,
      .enable = enable,
      .asks_to_engage = enable && (supported_types_ >> type_.read(payload) & 1U) != 0,
      .clear = clear,
      .ignore = (payload & ignore_bit_) != 0,
      .rising = may_be_rising && !previous.unknown()};
  if (may_be_rising) {
    last_rise_ = timed.time;
  }
  if (may_be_rising || clear) {
    last_clear_ = timed.time;
  }
}

void CommandLog::add_stray(const bus::TimedFrame& timed) {
  const bus::Frame& frame = timed.frame;
  last_stray_ = {.timed = timed, .enable = (frame.payload & enable_bit_) != 0};
  if (frame.carries(id_) && frame.size() == kClearOnlyBytes && (frame.payload & clear_bit_) != 0) {
    last_clear_ = timed.time;
    last_short_clear_ = timed.time;
    first_unseen_short_clear_ = std::min(first_unseen_short_clear_, timed.time);
  }
}

void CommandLog::drop_oldest(std::size_t count) {
  size_ -= count;
  for (std::size_t index = 0; index < size_; ++index) {
    commands_[index] = commands_[index + count];
  }
  superseded_ = 0;
}

}  // namespace steertwin::spec
