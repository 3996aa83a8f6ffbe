#pragma once

#include "spec/evidence/timing.hpp"
#include "spec/log/traffic.hpp"
#include "spec/requirements.hpp"

namespace steertwin::spec::log {

/// A violation that the monitors found in a log, taking that for a true record.
struct Charge {
  Requirement requirement{};
  const Violation* violation = nullptr;
  /// The log has a flaw at that moment that can explain it.
  bool doubted = false;
};

/// Goes through the recording for lost, late and swapped frames, and for faults that only other
/// messages show, and doubts each charge that one of them can explain.
void raise_doubts(const Recording& recording, const Traffic& traffic, const Allowances& allowances,
                  std::span<Charge> charges);

}  // namespace steertwin::spec::log
