#pragma once

#include <algorithm>
#include <cstdint>

#include "spec/evidence/timing.hpp"
#include "spec/verdict.hpp"

namespace steertwin::spec::oscc {

/// How long to wait for a frame that the module owes. A simulation may take a tick to notice that
/// other traffic is holding it up.
constexpr bus::Time patience(const Tolerances& tolerances) {
  return tolerances.bus_latency + kTick;
}

/// Counts something that is worth a note.
struct Sightings {
  std::uint64_t count = 0;
  bus::Time first = bus::kNever;

  void add(bus::Time time) {
    ++count;
    first = std::min(first, time);
  }
};

struct Verdicts {
  Verdict magic{Requirement::oscc_magic, "Reports start with 05 CC; malformed frames do nothing"};
  Verdict enable{Requirement::oscc_enable, "ENABLED follows the enable and disable frames"};
  Verdict period{Requirement::oscc_report, "SteeringReport comes every 20 ms", "ms"};
  Verdict format{Requirement::oscc_report, "SteeringReport has 8 bytes and only defined values"};
  Verdict timeout{Requirement::oscc_timeout, "Silence disables oscc_v1_1 alone, after 250 ms",
                  "ms"};
  Verdict sensor{Requirement::oscc_sensor, "The sensor DTC rises only while enabled, and disables"};
  Verdict driver_override{Requirement::oscc_override,
                          "OVERRIDE and its DTC rise only while enabled, and disable"};
  Verdict fault_once{Requirement::oscc_fault_once, "Each fault has a fault report, with its DTC"};
  Verdict fault_peer{Requirement::oscc_fault_peer, "Any fault report disables"};

  // Each of these is a violation, unless something that the frames do not show explains it.
  Sightings refused_enables;
  Sightings untimely_timeouts;
  Sightings surplus_faults;
};

}  // namespace steertwin::spec::oscc
