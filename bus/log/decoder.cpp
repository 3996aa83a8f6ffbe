#include "bus/log/decoder.hpp"

#include <algorithm>

#include "bus/log/limits.hpp"

namespace steertwin::bus {

std::optional<LogRecord> Decoder::accept(const Entry& entry, std::uint64_t line) {
  switch (entry.kind) {
    case Entry::Kind::frame:
      return LogRecord{entry.timed, channel_index(entry.channel), line, entry.direction};
    case Entry::Kind::fd_frame:
      passed_over_.fd_frames.add(line);
      break;
    case Entry::Kind::error_frame:
      passed_over_.error_frames.add(line);
      break;
    case Entry::Kind::other_event:
      passed_over_.other_events.add(line);
      break;
    case Entry::Kind::header:
    case Entry::Kind::comment:
      break;
  }
  return std::nullopt;
}

std::size_t Decoder::channel_index(std::string_view name) {
  const auto known = std::ranges::find(channels_, name);
  if (known != channels_.end()) {
    return static_cast<std::size_t>(known - channels_.begin());
  }
  if (name.size() > log_limits::kChannelNameBytes) {
    throw std::invalid_argument{"the channel's name is longer than the limit of " +
                                std::to_string(log_limits::kChannelNameBytes) + " bytes"};
  }
  if (channels_.size() == log_limits::kChannels) {
    throw std::invalid_argument{"the log has more channels than the limit of " +
                                std::to_string(log_limits::kChannels)};
  }
  channels_.emplace_back(name);
  return channels_.size() - 1;
}

}  // namespace steertwin::bus
