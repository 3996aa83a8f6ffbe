#pragma once

#include <cstdint>
#include <vector>

#include "sim/invariants/oscc/trips.hpp"

namespace steertwin::sim::oscc {

/// Why the module switches, and what it says of it. The wire leaves this open, because it does not
/// show who sent a fault report, nor a sensor that refuses an enable.
class SwitchingInvariant {
 public:
  explicit SwitchingInvariant(bus::Platform platform)
      : times_out_{platform == bus::Platform::oscc_v1_1} {}

  /// Takes each frame that the module builds on the id of the fault report, and adds it to
  /// `faults`.
  void observe_fault_report(const bus::TimedFrame& timed, Faults& faults);
  void observe(const Moment& moment, Grounds grounds);
  void append_checks(std::vector<spec::Check>& checks) const;

 private:
  void judge_relay(const Moment& moment, Grounds grounds);
  void judge_faults(const Moment& moment, Grounds grounds);
  void judge_silence(const Moment& moment);
  [[nodiscard]] bool may_time_out(const Moment& moment) const;

  bool times_out_;
  /// Since the tick that took the last command, or the enable.
  std::int64_t silent_ticks_ = 0;
  /// A fault report came in the tick before this one.
  bool after_peer_fault_ = false;
  spec::Verdict enable_{spec::Requirement::oscc_enable,
                        "An enable is refused for a fault, and only for one (true state)"};
  spec::Verdict timeout_{spec::Requirement::oscc_timeout,
                         "oscc_v1_1 alone times out, at 250 ms (true state)"};
  spec::Verdict once_{spec::Requirement::oscc_fault_once,
                      "The module sends one fault report for each fault (true state)"};
  spec::Verdict peer_{spec::Requirement::oscc_fault_peer,
                      "Another node's fault report gets no reply (true state)"};
};

}  // namespace steertwin::sim::oscc
