#pragma once

#include <algorithm>

#include "spec/log/story/cause.hpp"

namespace steertwin::spec::log {

/// Follows the reports of one module, to tell its silences from the logger's.
class Presence {
 public:
  /// Takes every frame, the reports too.
  void observe(const Entry& entry) {
    longest_silence_ = std::max(longest_silence_, entry.time - last_frame_);
    last_frame_ = entry.time;
  }
  void take_report(const Entry& report) {
    last_report_ = report;
    longest_silence_ = {};
  }

  [[nodiscard]] const std::optional<Entry>& last_report() const { return last_report_; }
  /// Why there has been no report up to the latest frame, if too many are missing to be lost.
  [[nodiscard]] std::optional<Cause> silence() const;

 private:
  std::optional<Entry> last_report_;
  bus::Time last_frame_{};
  /// Of the whole bus, since the last report.
  bus::Time longest_silence_{};
};

}  // namespace steertwin::spec::log
