#pragma once

#include "spec/evidence/evidence.hpp"
#include "spec/monitors/control_verdicts.hpp"

namespace steertwin::spec {

/// The bounds of the command timeout on the stamps' clock.
[[nodiscard]] Window command_timeout(const Tolerances& tolerances);

/// Judges TMOUT: from power-up to the first command, and after every silence of the host.
class TimeoutMonitor {
 public:
  explicit TimeoutMonitor(const Tolerances& tolerances) : timeout_{command_timeout(tolerances)} {}

  void power_up();

  /// Returns whether a correct module can have shown a timeout in this report.
  bool observe(const Evidence& evidence, ControlVerdicts& verdicts);

 private:
  /// A stretch without a full command.
  struct Silence {
    bus::Time from{};
    bus::Time length{};
  };

  /// The longest silence that the report surely has to account for.
  [[nodiscard]] Silence proven_silence(const Evidence& evidence) const;
  /// The longest that it can be accounting for.
  [[nodiscard]] Silence conceivable_silence(const Evidence& evidence) const;

  static void judge_power_up(const Evidence& evidence, ControlVerdicts& verdicts);
  void judge_fresh(const Evidence& evidence, ControlVerdicts& verdicts) const;
  void judge_timed_out(const Evidence& evidence, Silence silence, ControlVerdicts& verdicts) const;

  Window timeout_;
  /// No report has shown TMOUT = 0 since a known power-up.
  bool timed_out_since_power_up_ = false;
  /// The last moment at which a report can have carried TMOUT = 1.
  bus::Time last_carried_ = kLongAgo;
  /// The last report that surely did.
  bus::Time last_shown_ = kLongAgo;
};

}  // namespace steertwin::spec
