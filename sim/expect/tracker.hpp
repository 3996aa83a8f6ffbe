#pragma once

#include <memory>

#include "sim/expect/expectation.hpp"
#include "sim/expect/signal_source.hpp"
#include "spec/check.hpp"

namespace steertwin::sim {

/// Follows one expectation through a run, in constant memory.
class Tracker {
 public:
  Tracker() = default;
  Tracker(const Tracker&) = delete;
  Tracker& operator=(const Tracker&) = delete;
  virtual ~Tracker() = default;

  /// When it must first be updated.
  [[nodiscard]] virtual Time start() const = 0;
  /// After that, it must be updated at each instant with one of these changes.
  [[nodiscard]] virtual Changes changes() const = 0;
  /// Returns false once it needs no more updates.
  virtual bool update(Time now, Changes changes) = 0;
  /// Fills in what came of it, and the window if that is not simply the expectation's.
  [[nodiscard]] virtual spec::Check conclude(Time end) const = 0;
};

/// Both arguments must outlive the tracker.
[[nodiscard]] std::unique_ptr<Tracker> make_window_tracker(const Expectation& expectation,
                                                           const SignalSource& source);
[[nodiscard]] std::unique_ptr<Tracker> make_response_tracker(const Expectation& expectation,
                                                             const SignalSource& source);

/// The verdict on an expectation that could not have failed.
[[nodiscard]] inline spec::Check never_tested(const std::string& reason) {
  return {.status = spec::Status::failed, .message = "it was never put to the test: " + reason};
}

}  // namespace steertwin::sim
