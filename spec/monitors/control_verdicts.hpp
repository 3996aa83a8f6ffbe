#pragma once

#include <string>

#include "spec/evidence/evidence.hpp"
#include "spec/verdict.hpp"

namespace steertwin::spec {

/// The verdicts on the rules that all by-wire modules share, under one module's requirement ids.
struct ControlVerdicts {
  Verdict powerup;
  Verdict disabled;
  Verdict engage;
  Verdict timeout;
  Verdict override_latch;
  Verdict clear;
  Verdict ignore;
  Verdict short_clear;
  Verdict sensor;
  Verdict rearm;

  /// Fails `usual`, unless acting on the last stray frame would explain what was seen. The fault
  /// then belongs to the rule that such frames are ignored.
  template <class Describe>
  void fail_or_blame_stray(Verdict& usual, Basis basis, bool stray_explains,
                           const Evidence& evidence, Describe describe) {
    if (stray_explains) {
      short_clear.fail(evidence.timing.time,
                       [&] { return describe() + blame(evidence.commands.last_stray); });
    } else {
      usual.fail({evidence.timing.time, basis}, describe);
    }
  }

 private:
  static std::string blame(const StrayFrame& stray);
};

}  // namespace steertwin::spec
