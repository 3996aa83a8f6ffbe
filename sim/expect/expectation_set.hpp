#pragma once

#include <memory>
#include <span>
#include <vector>

#include "sim/expect/tracker.hpp"

namespace steertwin::sim {

/// Follows all expectations of a run. Each costs time only while its window is open, and only at
/// instants when one of its signals may have changed.
class ExpectationSet {
 public:
  /// Both must outlive it.
  ExpectationSet(std::span<const Expectation> expectations, const SignalSource& source);

  /// The next instant that it must observe even if nothing changes.
  [[nodiscard]] Time next_start() const { return next_start_; }

  /// Until then, it need see only instants with one of these changes.
  [[nodiscard]] Changes watched() const { return watched_; }

  /// Call once for an instant, after all of its events.
  void observe(Time now, Changes changes) {
    if ((changes & watched_) != 0 || now == next_start_) {
      update(now, changes);
    }
  }

  /// One for each expectation, in order.
  [[nodiscard]] std::vector<spec::Check> conclude(Time end) const;

 private:
  struct Active {
    Tracker* tracker = nullptr;
    Changes changes = 0;
  };

  void update(Time now, Changes changes);
  [[nodiscard]] spec::Check conclude_one(std::size_t index, Time end) const;

  std::span<const Expectation> expectations_;
  const SignalSource* source_;
  std::vector<std::unique_ptr<Tracker>> trackers_;
  /// The latest to start comes first.
  std::vector<Tracker*> waiting_;
  std::vector<Active> active_;
  Changes watched_ = 0;
  Time next_start_ = kNever;
};

}  // namespace steertwin::sim
