#pragma once

#include <algorithm>

#include "spec/evidence/timing.hpp"

namespace steertwin::spec::ulc {

/// When the frames of a message that times out have reached the ULC.
class Arrivals {
 public:
  Arrivals() = default;
  /// `timeout` has the bounds of the age at which a frame lapses.
  explicit Arrivals(Window timeout) : timeout_{timeout} {}

  /// A frame may have come at `time`, and none is sure to have.
  void forget(bus::Time time) {
    latest_ = time;
    sure_ = kLongAgo;
  }
  /// The ULC remembers nothing that came before `start`, and may miss what comes during it.
  void power_up(Window start) {
    forget(latest_ < start.earliest ? kLongAgo : latest_);
    deaf_until_ = start.latest;
    lapse_ = {.earliest = kLongAgo, .latest = kLongAgo};
  }
  void note(bus::Time time) {
    if (time - sure_ >= timeout_.earliest) {
      resumed_ = time;
    }
    if (latest_ != kLongAgo && stale(time)) {
      lapse_ = Window{.earliest = latest_ + timeout_.earliest, .latest = time};
    }
    latest_ = time;
    if (time > deaf_until_) {
      sure_ = time;
    }
  }

  /// Surely not timed out at any moment from `since` to `now`.
  [[nodiscard]] bool fresh(bus::Time since, bus::Time now) const {
    return resumed_ <= since && now - sure_ < timeout_.earliest;
  }
  /// Surely timed out from `since` on.
  [[nodiscard]] bool stale(bus::Time since) const { return since - latest_ > timeout_.latest; }

  [[nodiscard]] bus::Time latest() const { return latest_; }
  /// The last frame that may have ended a timeout.
  [[nodiscard]] bus::Time resumed() const { return resumed_; }
  /// The last timeout that surely began, and has ended.
  [[nodiscard]] Window lapse() const { return lapse_; }

 private:
  Window timeout_{};
  bus::Time latest_ = kLongAgo;
  bus::Time sure_ = kLongAgo;
  bus::Time resumed_ = kLongAgo;
  bus::Time deaf_until_ = kLongAgo;
  Window lapse_{.earliest = kLongAgo, .latest = kLongAgo};
};

}  // namespace steertwin::spec::ulc
