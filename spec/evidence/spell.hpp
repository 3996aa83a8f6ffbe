#pragma once

#include "bus/time.hpp"
#include "spec/evidence/timing.hpp"

namespace steertwin::spec {

/// A condition, and when it last changed.
class Spell {
 public:
  void set(bool on, bus::Time time) {
    if (on != on_) {
      restart(on, time);
    }
  }
  /// What it was before `time` is unknown.
  void restart(bool on, bus::Time time) {
    on_ = on;
    changed_ = time;
  }
  /// It held for an instant.
  void pulse(bus::Time time) {
    if (!on_) {
      changed_ = time;
    }
  }

  [[nodiscard]] bool on() const { return on_; }
  [[nodiscard]] bus::Time changed() const { return changed_; }
  /// It has held all the time from `time` until now.
  [[nodiscard]] bool held_since(bus::Time time) const { return on_ && changed_ <= time; }
  /// It may have held at some moment from `time` until now.
  [[nodiscard]] bool seen_since(bus::Time time) const { return on_ || changed_ >= time; }

 private:
  bool on_ = false;
  bus::Time changed_ = kLongAgo;
};

}  // namespace steertwin::spec
