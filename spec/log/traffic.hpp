#pragma once

#include "spec/log/recording.hpp"

namespace steertwin::spec::log {

/// The rhythm of each message of a recording, and what that says of the logger.
class Traffic {
 public:
  explicit Traffic(const Recording& recording);

  /// Its index in `streams`. A frame that a receiver would not take for its message has none.
  [[nodiscard]] std::optional<std::size_t> stream_of(const bus::Frame& frame) const;
  /// Many have no frame.
  [[nodiscard]] std::span<const Stream> streams() const { return streams_; }

  /// The least error of a stamp that would explain the reports' intervals, with some to spare.
  [[nodiscard]] bus::Time stamp_jitter() const;
  /// Of the reports that go by one module's clock alone.
  [[nodiscard]] std::uint64_t missing_reports() const;
  /// A logger that loses reports can lose other frames too, where no gap shows it.
  [[nodiscard]] bool is_lossy(const Allowances& allowances) const {
    return allowances.lost_frames > 0 && missing_reports() > 0;
  }
  /// It is lossy, or too short to show that it is not.
  [[nodiscard]] bool may_be_lossy(const Allowances& allowances) const;
  [[nodiscard]] bool has_frames_of(std::string_view message) const;
  /// Some loggers leave out what their own computer sends.
  [[nodiscard]] bool has_host() const;

  /// The mean period of each report against the stated one.
  [[nodiscard]] Check period_check(const Allowances& allowances) const;

 private:
  [[nodiscard]] std::uint64_t report_intervals() const;
  void find_beats(const Recording& recording);
  void measure(const Recording& recording);
  /// Calls `visit(stream, interval)` for each frame. The first of a stream has no interval.
  template <class Visitor>
  void for_each_interval(const Recording& recording, Visitor visit) const;

  bus::Platform platform_;
  /// For each message, one for each module that can send it.
  std::vector<Stream> streams_;
  std::array<std::uint8_t, bus::kMaxStandardId + 1> message_by_id_{};
  /// In a pedal's command.
  std::uint64_t from_ulc_bit_ = 0;
};

}  // namespace steertwin::spec::log
