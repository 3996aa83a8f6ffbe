#pragma once

#include <cstdint>
#include <optional>

#include "spec/evidence/disturbances.hpp"
#include "spec/oscc/protocol.hpp"
#include "spec/oscc/verdicts.hpp"

namespace steertwin::spec::oscc {

/// Works out from the frames what ENABLED has to be, and holds the reports to that.
class StateMonitor {
 public:
  /// It knows nothing of the frames before `since`, unless the module `powered_up` then.
  StateMonitor(bus::Time since, bool powered_up, Tolerances tolerances);

  void observe_enable(bus::Time time);
  void observe_disable(bus::Time time) { stop({Reason::disable_frame, false, time}); }
  void observe_fault(bus::Time time, FaultReport fault, Verdicts& verdicts);
  void observe_malformed(Kind kind, bus::Time time);
  void observe_report(bus::Time time, Report report, const Disturbances& disturbances,
                      Verdicts& verdicts);

  /// Call before each frame, and at the end.
  void advance(bus::Time time, Verdicts& verdicts) {
    if (drop_ && time > drop_->time + patience(tolerances_)) {
      judge_drop(verdicts);
    }
  }

  /// A report has shown it enabled, and no frame since says otherwise.
  [[nodiscard]] bool surely_enabled() const {
    return expected_ && expected_->enabled && expected_->reason == Reason::report;
  }
  [[nodiscard]] bool surely_disabled() const { return expected_ && !expected_->enabled; }
  /// A report has shown it disabled with no cause, and only its own fault report can give one.
  [[nodiscard]] bool owes_fault_report() const { return drop_ && !drop_->may_be_refusal; }
  [[nodiscard]] bus::Time last_enable() const { return last_enable_; }

 private:
  enum class Reason : std::uint8_t { power_up, report, enable_frame, disable_frame, fault_frame };

  /// What any report that is built after `since` has to show.
  struct Expectation {
    Reason reason{};
    bool enabled = false;
    bus::Time since{};
  };

  /// A report of ENABLED = 0 against expectation. The fault report may yet follow it.
  struct Drop {
    bus::Time time{};
    Expectation expected{};
    bool flagged = false;
    bool after_malformed = false;
    /// A sensor at zero refuses an enable without a word.
    bool may_be_refusal = false;
  };

  void stop(Expectation expectation);
  void judge(bus::Time time, Report report, const Disturbances& disturbances, Verdicts& verdicts);
  void judge_drop(Verdicts& verdicts);
  [[nodiscard]] static Verdict& verdict_for(Reason reason, Verdicts& verdicts);
  [[nodiscard]] static std::string describe(bus::Time time, const Expectation& expected);

  Tolerances tolerances_;
  std::optional<Expectation> expected_;
  std::optional<Drop> drop_;
  bus::Time last_enable_;
  bus::Time last_stop_;
  /// Of the frames that would have enabled it, or disabled it, had they been well formed.
  bus::Time last_malformed_enable_ = kLongAgo;
  bus::Time last_malformed_stop_ = kLongAgo;
  /// The earliest that the last report can have been built.
  bus::Time last_built_;
  /// Until then an override or a sensor fault may have stood.
  bus::Time flagged_until_;
  bus::Time last_flagged_fault_ = kLongAgo;
};

}  // namespace steertwin::spec::oscc
