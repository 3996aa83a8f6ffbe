#pragma once

#include "firmware_core/blocks/timers.hpp"

namespace steertwin::firmware {

/// Shares a pedal between the ULC and the host, whose driver keeps sending EN = 0 while it idles.
class PedalArbiter {
 public:
  /// Takes each full command, and says whether it counts.
  bool accept(bool enable, bool from_ulc, Microseconds time_us) {
    update(time_us);
    if (!enable && !from_ulc && ulc_hold_.running()) {
      return false;
    }
    ulc_hold_.stop();
    if (enable && from_ulc) {
      ulc_hold_.start(time_us);
    }
    return true;
  }
  void update(Microseconds now_us) { ulc_hold_.expire(now_us); }

 private:
  Timer ulc_hold_{100.0F};
};

}  // namespace steertwin::firmware
