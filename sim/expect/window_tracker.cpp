#include <fmt/format.h>

#include <cmath>

#include "sim/expect/probe.hpp"
#include "sim/expect/tracker.hpp"

namespace steertwin::sim {
namespace {

using Kind = Expectation::Kind;

/// `always`, `never` and `eventually`.
class WindowTracker final : public Tracker {
 public:
  WindowTracker(const Expectation& expectation, const SignalSource& source)
      : expectation_{&expectation}, probe_{expectation.condition, source} {}

  [[nodiscard]] Time start() const override { return expectation_->from; }
  [[nodiscard]] Changes changes() const override { return probe_.changes(); }

  bool update(Time now, Changes changes) override {
    if (now > expectation_->to) {
      return false;
    }
    std::optional<Condition::Outcome> outcome = probe_.evaluate(changes);
    if (!outcome) {
      return true;
    }
    if (expectation_->kind == Kind::never) {
      outcome->holds = !outcome->holds;
      outcome->margin = -outcome->margin;
    }
    if (!first_decisive_ && outcome->holds == seeks_success()) {
      first_decisive_ = now;
    }
    if (!extreme_ ||
        (seeks_success() ? extreme_->worse_than(*outcome) : outcome->worse_than(*extreme_))) {
      extreme_ = outcome;
      extreme_time_ = now;
      probe_.keep();
    }
    return true;
  }

  [[nodiscard]] spec::Check conclude(Time end) const override {
    if (!extreme_) {
      return never_tested(fmt::format("no frame had carried {} by {} s",
                                      probe_.missing_signal().value_or(""),
                                      bus::to_seconds(std::min(end, expectation_->to))));
    }
    spec::Check check{.status = extreme_->holds ? spec::Status::passed : spec::Status::failed,
                      .time = extreme_time_,
                      .message = probe_.kept_values()};
    if (std::isfinite(extreme_->margin)) {
      check.margin = extreme_->margin;
      check.margin_unit = probe_.kept_unit(*extreme_);
    }
    explain(check);
    if (expectation_->to != kNever && expectation_->to > end) {
      check.message +=
          fmt::format("; judged only up to the run's end at {} s", bus::to_seconds(end));
    }
    return check;
  }

 private:
  /// `eventually` turns on its best moment, and the others on their worst.
  [[nodiscard]] bool seeks_success() const { return expectation_->kind == Kind::eventually; }

  void explain(spec::Check& check) const {
    if (seeks_success() && !first_decisive_) {
      check.message = (check.margin ? "never true; at best " : "never true; ") + check.message;
    } else if (seeks_success() && *first_decisive_ != extreme_time_) {
      check.time = first_decisive_;
      check.message = fmt::format("first true; at best {} at {:.6g} s", check.message,
                                  bus::to_seconds(extreme_time_));
    } else if (first_decisive_ && *first_decisive_ != extreme_time_) {
      check.first_broken = first_decisive_;
      check.message += fmt::format("; first broken at {:.6f} s", bus::to_seconds(*first_decisive_));
    }
  }

  const Expectation* expectation_;
  Probe probe_;
  std::optional<Condition::Outcome> extreme_;
  Time extreme_time_{};
  /// The first success of `eventually`, or the first failure of the others.
  std::optional<Time> first_decisive_;
};

}  // namespace

std::unique_ptr<Tracker> make_window_tracker(const Expectation& expectation,
                                             const SignalSource& source) {
  return std::make_unique<WindowTracker>(expectation, source);
}

}  // namespace steertwin::sim
