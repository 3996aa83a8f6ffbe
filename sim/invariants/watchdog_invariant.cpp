#include "sim/invariants/watchdog_invariant.hpp"

#include <fmt/format.h>

#include <cmath>
#include <utility>

namespace steertwin::sim {

using namespace std::chrono_literals;

WatchdogInvariant::WatchdogInvariant(const RigConfig& config)
    : decel_mps2_{config.firmware.kit.watchdog.decel_mps2},
      braking_{bus::message_of(config.platform, "BrakeReport").signal("WDCBRK").bits} {}

void WatchdogInvariant::judge_warnings(Time now, const firmware::SteeringModule::Outputs& pins,
                                       bool tripped) {
  if (!tripped) {
    tripped_since_.reset();
    if (pins.airbag_lamp) {
      verdict_.fail(now, [] { return std::string{"the airbag lamp is lit with no trip"}; });
    }
    return;
  }
  tripped_since_ = tripped_since_.value_or(now);
  const Time tripped_for = now - *tripped_since_;
  const bool warning_due = tripped_for < 1s - 2 * kNextReport;
  if (warning_due && !(pins.alert_lamp && pins.chime)) {
    verdict_.fail(now, [&] {
      return fmt::format("{} ms after the trip, the alert is {:d} and the chime {:d}",
                         tripped_for / 1ms, pins.alert_lamp, pins.chime);
    });
  } else if (tripped_for > 1s && now - airbag_changed_ > 1s) {
    verdict_.fail(now, [] { return std::string{"the airbag lamp has not flashed for a second"}; });
  } else {
    verdict_.pass(now);
  }
}

void WatchdogInvariant::on_brake_report(const bus::TimedFrame& timed, const Car& car) {
  const Time now = timed.time;
  const models::Longitudinal::Inputs& pedals = car.latched().longitudinal;
  // Creep, a grade, a tight turn and the pedals all add to what the brakes do.
  const bool plain = std::abs(car.state().speed_mps()) > 3 && pedals.grade_sine == 0 &&
                     pedals.throttle == 0 && pedals.brake_pedal == 0 &&
                     std::abs(car.state().chassis.cornering_accel_mps2) < 0.05;
  const bool unbroken = now - std::exchange(last_brake_report_, now) <= kNextReport;
  plainly_braking_.update(now, plain && unbroken && braking_.read(timed.frame.payload) != 0);
  if (!plainly_braking_.held_for(now, 980ms)) {
    return;
  }
  const double seen_mps2 =
      -std::copysign(1.0, car.state().speed_mps()) * car.state().longitudinal.accel_mps2;
  // With a gentle setting, drag alone may give more.
  if (seen_mps2 > decel_mps2_ - 0.2 && seen_mps2 < std::max(decel_mps2_ + 0.2, 2.0 - decel_mps2_)) {
    verdict_.pass(now);
    return;
  }
  verdict_.fail(now, [&] {
    return fmt::format("the car slows at {:.2f} m/s^2 under watchdog braking of {} m/s^2",
                       seen_mps2, decel_mps2_);
  });
}

}  // namespace steertwin::sim
