#pragma once

#include <memory>
#include <vector>

#include "sim/scenario/scenario.hpp"

namespace steertwin::benchmarks {

/// Our own firmware, boards, bus, models, monitors and invariants, wired up under the SystemC
/// kernel in place of `sim::Rig`. It has method processes only, sleeps wherever the rig does, and
/// calls across modules with no signal or FIFO between. A process can have only one.
class SystemcRig {
 public:
  /// Of a Dataspeed kit, whose timeline only starts streams at time 0. It has no expectations.
  explicit SystemcRig(const sim::Scenario& scenario);
  SystemcRig(const SystemcRig&) = delete;
  SystemcRig& operator=(const SystemcRig&) = delete;
  ~SystemcRig();

  /// Returns whether the monitors and the invariants still hold.
  bool run_for(bus::Time span);
  [[nodiscard]] std::vector<bus::TimedFrame> record_for(bus::Time span);

 private:
  class Top;
  std::unique_ptr<Top> top_;
};

}  // namespace steertwin::benchmarks
