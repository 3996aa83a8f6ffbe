#pragma once

#include <cstdio>
#include <functional>
#include <memory>

#include "bus/log/input/file_handle.hpp"
#include "bus/log/log_reader.hpp"
#include "spec/log/findings.hpp"

namespace steertwin::spec::log {

/// The frames of one platform on one channel of a log, to be gone through as often as needed.
/// They are kept in a temporary file, so that memory is flat and a pipe will do as a source.
class Recording {
 public:
  /// Reads the log to its end. Throws `bus::LogError` if there is nothing in it to judge.
  Recording(bus::LogReader& log, std::optional<bus::Platform> platform,
            const std::optional<std::string>& channel);

  /// In the log's order.
  void replay(const std::function<void(const Entry&)>& visit) const;

  [[nodiscard]] bus::Platform platform() const { return platform_; }
  [[nodiscard]] std::size_t channel() const { return channel_; }
  /// Of the whole log.
  [[nodiscard]] std::uint64_t frames_read() const { return frames_read_; }
  /// The stamp that is time 0.
  [[nodiscard]] bus::Time origin() const { return origin_; }

  /// A stamp further back than this is a new start of the logger's clock. Time then goes on from a
  /// pause after the last frame.
  static constexpr bus::Time kLongestStepBack = std::chrono::milliseconds{100};
  static constexpr bus::Time kPauseAtRestart = std::chrono::seconds{1};

 private:
  [[noreturn]] void fail_on_file() const;

  std::string name_;
  bus::FileHandle file_;
  bus::Platform platform_{};
  std::size_t channel_ = 0;
  std::uint64_t frames_read_ = 0;
  bus::Time origin_{};
};

}  // namespace steertwin::spec::log
