#pragma once

#include <array>
#include <cstddef>

#include "spec/verdict.hpp"
#include "spec/watchdog/source.hpp"

namespace steertwin::spec::watchdog {

struct Verdicts {
  Verdict arm{Requirement::wdc_arm, "The watchdog trips only once COUNT has armed it"};
  Verdict count{Requirement::wdc_count, "A wrong step of COUNT trips the watchdog"};
  Verdict command{Requirement::wdc_command, "A command timeout trips the watchdog"};
  Verdict report{Requirement::wdc_report, "A report missing for 100 ms trips the watchdog"};
  Verdict disable{Requirement::wdc_disable, "Disengaging trips the watchdog, if it is set to"};
  Verdict park{Requirement::wdc_park, "Nothing trips the watchdog while the car stands in park"};
  Verdict action{Requirement::wdc_action,
                 "A trip stops every module, and brakes until a pedal is pressed"};
  Verdict clear{Requirement::wdc_clear, "The OK button clears a trip in every module"};

  Verdict& of(Cause cause) {
    return *std::array{&count, &disable, &command, &report}[static_cast<std::size_t>(cause)];
  }
};

}  // namespace steertwin::spec::watchdog
