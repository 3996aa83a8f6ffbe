#include <fmt/format.h>

#include "sim/expect/probe.hpp"
#include "sim/expect/tracker.hpp"

namespace steertwin::sim {
namespace {

/// `whenever`. One response meets all open obligations, so only the oldest needs following.
class ResponseTracker final : public Tracker {
 public:
  ResponseTracker(const Expectation& expectation, const SignalSource& source)
      : expectation_{&expectation},
        trigger_{*expectation.trigger, source},
        response_{expectation.condition, source} {}

  /// A trigger that is already true when the window opens has not turned true in it.
  [[nodiscard]] Time start() const override { return Time::zero(); }
  [[nodiscard]] Changes changes() const override {
    return trigger_.changes() | response_.changes();
  }

  bool update(Time now, Changes changes) override {
    if (now <= expectation_->to && (changes & trigger_.changes()) != 0) {
      watch_trigger(now);
    }
    if (open_since_) {
      watch_response(now);
    }
    return now <= expectation_->to || open_since_.has_value();
  }

  [[nodiscard]] spec::Check conclude(Time end) const override {
    if (firings_ == 0) {
      const auto missing = trigger_.missing_signal();
      return never_tested(missing ? fmt::format("no frame carried {}", *missing)
                                  : "its trigger never turned true");
    }
    if (open_since_ && slowest_ <= expectation_->within) {
      return unanswered(end);
    }
    const bool late = slowest_ > expectation_->within;
    spec::Check check{.status = late ? spec::Status::failed : spec::Status::passed,
                      .margin = bus::to_milliseconds(expectation_->within - slowest_),
                      .margin_unit = "ms",
                      .time = slowest_since_ + std::min(slowest_, expectation_->within),
                      .window = allowed_after(slowest_since_)};
    check.message =
        fmt::format("the slowest response, to the trigger at {:.6f} s, took {:.6g} ms ({} in all)",
                    bus::to_seconds(slowest_since_), bus::to_milliseconds(slowest_), firings_);
    if (late) {
      check.message += "; when it was first overdue, " + overdue_values();
    }
    return check;
  }

 private:
  void watch_trigger(Time now) {
    const std::optional<Condition::Outcome> outcome = trigger_.evaluate();
    const bool holds = outcome && outcome->holds;
    if (holds && !trigger_held_ && now >= expectation_->from) {
      ++firings_;
      open_since_ = open_since_.value_or(now);
    }
    trigger_held_ = holds;
  }

  void watch_response(Time now) {
    const std::optional<Condition::Outcome> outcome = response_.evaluate();
    const Time waited = now - *open_since_;
    if (outcome && outcome->holds) {
      if (waited > slowest_) {
        slowest_ = waited;
        slowest_since_ = *open_since_;
      }
      open_since_.reset();
    } else if (waited <= expectation_->within && slowest_ <= expectation_->within) {
      response_had_value_ = outcome.has_value();
      response_.keep();
    }
  }

  [[nodiscard]] bus::Interval allowed_after(Time trigger) const {
    return {.from = trigger, .to = trigger + expectation_->within};
  }

  [[nodiscard]] std::string overdue_values() const {
    return response_had_value_ ? response_.kept_values() : "no frame had carried its signals";
  }

  [[nodiscard]] spec::Check unanswered(Time end) const {
    const Time deadline = *open_since_ + expectation_->within;
    spec::Check check{.status = spec::Status::failed,
                      .time = std::min(deadline, end),
                      .window = allowed_after(*open_since_)};
    check.message = fmt::format("the trigger at {:.6f} s had no response when the run ended; {}",
                                bus::to_seconds(*open_since_), overdue_values());
    if (deadline < end) {
      check.margin = bus::to_milliseconds(deadline - end);
      check.margin_unit = "ms";
    }
    return check;
  }

  const Expectation* expectation_;
  Probe trigger_;
  Probe response_;
  bool trigger_held_ = false;
  bool response_had_value_ = false;
  std::uint64_t firings_ = 0;
  std::optional<Time> open_since_;
  Time slowest_{-1};
  Time slowest_since_{};
};

}  // namespace

std::unique_ptr<Tracker> make_response_tracker(const Expectation& expectation,
                                               const SignalSource& source) {
  return std::make_unique<ResponseTracker>(expectation, source);
}

}  // namespace steertwin::sim
