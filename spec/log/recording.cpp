#include "spec/log/recording.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bitset>
#include <cerrno>
#include <system_error>

#include "spec/log/census.hpp"

namespace steertwin::spec::log {
namespace {

using Ids = std::bitset<bus::kMaxStandardId + 1>;

/// A first stamp past this is a date. No logger has been up for three years.
constexpr bus::Time kEarliestDate = std::chrono::seconds{100'000'000};
/// Well short of where the monitors' sums would overflow.
constexpr bus::Time kLongestLog = std::chrono::years{70};

Ids ids_of(std::span<const bus::Platform> platforms) {
  Ids ids;
  for (const bus::Platform platform : platforms) {
    for (const bus::Message& message : bus::messages_of(platform)) {
      ids.set(message.id);
    }
  }
  return ids;
}

bool is_among(const bus::Frame& frame, const Ids& ids) {
  return !frame.extended && ids[frame.id];
}

}  // namespace

Recording::Recording(bus::LogReader& log, std::optional<bus::Platform> platform,
                     const std::optional<std::string>& channel)
    : name_{log.name()}, file_{std::tmpfile()} {
  if (!file_) {
    fail_on_file();
  }
  const Ids ids = ids_of(bus::kPlatforms);
  Census census;
  while (const std::optional<bus::LogRecord> record = log.next()) {
    if (frames_read_++ == 0 && record->timed.time >= kEarliestDate) {
      origin_ = record->timed.time;
    }
    census.observe(*record);
    if (is_among(record->timed.frame, ids) &&
        std::fwrite(&*record, sizeof *record, 1, file_.get()) != 1) {
      fail_on_file();
    }
  }
  if (std::fflush(file_.get()) != 0) {
    fail_on_file();
  }
  if (frames_read_ == 0) {
    throw bus::LogError{name_ + ": it has no classic CAN frame"};
  }
  const Census::Choice choice = census.choose(log, platform, channel);
  platform_ = choice.platform;
  channel_ = choice.channel;
  if (!log.has_stamps()) {
    throw bus::LogError{name_ + ": it has no time stamps. Record it with candump -l or -ta"};
  }
}

void Recording::replay(const std::function<void(const Entry&)>& visit) const {
  constexpr std::size_t kBatch = 1024;
  const Ids ids = ids_of({&platform_, 1});
  std::vector<bus::LogRecord> batch(kBatch);
  bus::Time origin = origin_;
  bus::Time time{};
  if (std::fseek(file_.get(), 0, SEEK_SET) != 0) {
    fail_on_file();
  }
  while (const std::size_t count = std::fread(batch.data(), sizeof batch[0], kBatch, file_.get())) {
    for (const bus::LogRecord& record : std::span{batch}.first(count)) {
      const auto& [stamp, frame] = record.timed;
      if (record.channel != channel_ || !is_among(frame, ids)) {
        continue;
      }
      if (stamp - kLongestLog > origin) {
        throw bus::LogError{
            fmt::format("{}: by line {} its stamps span more than 70 years", name_, record.line)};
      }
      if (stamp - origin < time - kLongestStepBack) {
        origin = stamp - time - kPauseAtRestart;
      }
      time = std::max(time, stamp - origin);
      visit({.time = time, .frame = frame, .stamp = stamp, .line = record.line});
    }
  }
  if (std::ferror(file_.get()) != 0) {
    fail_on_file();
  }
}

void Recording::fail_on_file() const {
  throw bus::LogError{fmt::format("{}: cannot keep its frames in a temporary file: {}", name_,
                                  std::generic_category().message(errno))};
}

}  // namespace steertwin::spec::log
