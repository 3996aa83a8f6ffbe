#pragma once

#include "spec/evidence/evidence.hpp"
#include "spec/monitors/control_verdicts.hpp"

namespace steertwin::spec {

/// What the shared rules demand of a report's EN. A platform's own conditions for engaging can
/// excuse `engage`, but not `stay_engaged`.
enum class Obligation {
  none,
  engage,
  /// It was engaged at the last report, and nothing can have disengaged it since.
  stay_engaged,
};

/// Judges that EN is never set unasked or without re-arming, and works out when it has to be set.
class EngageMonitor {
 public:
  void power_up() { *this = {}; }

  Obligation observe(const Evidence& evidence, bool may_have_timed_out, ControlVerdicts& verdicts);

 private:
  static void judge_unasked(const Evidence& evidence, ControlVerdicts& verdicts);
  void judge_rearming(const Evidence& evidence, bool wanted, ControlVerdicts& verdicts);
  void update_armed(const Evidence& evidence);

  /// The last report with a fault bit.
  ReportTiming last_fault_{.built = {.earliest = kLongAgo}};
  /// No fault can be waiting for a rising EN.
  bool surely_armed_ = true;
  bus::Time fault_possible_until_ = kLongAgo;
};

/// Holds a report to an obligation, under the requirement that `verdict` stands for.
void require_engaged(const Evidence& evidence, Verdict& verdict, ControlVerdicts& verdicts,
                     Basis basis = Basis::filled_in);

}  // namespace steertwin::spec
