#pragma once

#include <optional>
#include <vector>

#include "sim/invariants/oscc/moment.hpp"
#include "spec/verdict.hpp"

namespace steertwin::sim::oscc {

/// Whether the module has to obey a well-formed command: not if its torque is NaN.
[[nodiscard]] bool has_value(const bus::Frame& command, bus::Platform platform);

/// OSCC-SPOOF and OSCC-HANDOVER: what the EPAS is shown, and when.
class SpoofInvariant {
 public:
  SpoofInvariant(bus::Platform platform, double sensor_noise_v);

  void observe(const Moment& moment);
  /// Takes the place of `observe` while the module is not running.
  void observe_stopped(bus::Time now, bool closed);
  void append_checks(std::vector<spec::Check>& checks) const;

 private:
  void judge_relay(const Moment& moment);
  void judge_handover(const Moment& moment);
  void judge_codes(const Moment& moment);

  bus::Platform platform_;
  double handover_tolerance_;
  bus::Time last_ran_{};
  bool hung_closed_ = false;
  /// What the DACs have to hold until the next command.
  Codes held_{};
  std::optional<bus::Frame> waiting_command_;
  spec::Verdict codes_{spec::Requirement::oscc_spoof,
                       "The DACs hold the last command, clamped (true state)"};
  spec::Verdict relay_{spec::Requirement::oscc_spoof,
                       "The relay is closed only while enabled and running (true state)"};
  spec::Verdict handover_{spec::Requirement::oscc_handover,
                          "The DACs match the sensor when the relay switches (true state)",
                          "codes"};
};

}  // namespace steertwin::sim::oscc
