#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "sim/invariants/oscc/moment.hpp"
#include "spec/verdict.hpp"

namespace steertwin::sim::oscc {

/// What the sensor's voltages allow the module to do in one tick.
struct Grounds {
  /// To refuse an enable.
  Bounds refusal;
  /// To disable itself.
  bool trip = false;
};

/// OSCC-SENSOR and OSCC-OVERRIDE, both ways, on the sensor's true voltages.
class TripInvariant {
 public:
  explicit TripInvariant(double override_counts) : threshold_{override_counts} {}

  Grounds observe(const Moment& moment);
  void power_up() { memory_ = {}; }
  void append_checks(std::vector<spec::Check>& checks) const;

 private:
  /// Holds the output of any first-order filter of about 25 ms.
  struct Filter {
    double lowest = 0;
    double highest = 0;

    void follow(double input);
    void include(const Filter& other);
  };

  /// A DTC: raised by a trip, and standing for as long as its cause does. It may also wait
  /// for one report to carry it.
  struct Flag {
    Bounds set;
    /// It may take a tick to clear.
    bool maybe_lingering = false;
    bool awaits_report = false;

    void follow(Bounds raised, Bounds cause, bool report_built);
    [[nodiscard]] bool may_show(bool shown) const { return shown ? maybe_lingering : !set.surely; }
  };

  struct Memory {
    /// For how many ticks each channel has surely read zero, and one or the other may have.
    std::array<std::int64_t, 2> sure_zeros{};
    std::int64_t possible_zeros = 0;
    /// A module may filter the difference or its magnitude.
    Filter difference;
    Filter magnitude;
    Flag sensor_dtc;
    Flag override_dtc;
  };

  Bounds follow_zeros(const Codes& sensor);
  Bounds follow_difference(const Moment& moment, Bounds zero);
  void judge_sensor(const Moment& moment, Bounds zero);
  void judge_override(const Moment& moment, Bounds zero, Bounds over);
  [[nodiscard]] std::int64_t sure_zeros() const;

  double threshold_;
  Memory memory_;
  spec::Verdict sensor_{spec::Requirement::oscc_sensor,
                        "100 ms at zero, and nothing else, sets the sensor DTC (true state)"};
  spec::Verdict override_{spec::Requirement::oscc_override,
                          "OVERRIDE follows the filtered channel difference (true state)"};
};

}  // namespace steertwin::sim::oscc
