#include "sim/timeline/pid.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

namespace steertwin::sim {

double PidLoop::step(const PidLaw& law, Range can_hold, const HeldFrames& frames, Time now) {
  const double lowest = law.min.value_or(can_hold.min);
  const double highest = law.max.value_or(can_hold.max);
  const auto limited = [&](double value) { return std::min(std::max(value, lowest), highest); };
  const double measured =
      frames.read(law.slot, *law.measured).value_or(std::numeric_limits<double>::quiet_NaN());
  if (std::isnan(measured)) {
    last_.reset();
    return limited(law.offset + integral_);
  }

  if (!std::exchange(has_measured_, true)) {
    target_.continue_from(measured);  // so that a ramp starts from where the signal is
  }

  // The derivative is the measurement's alone, so that a step of the target gives no kick.
  const double elapsed_s = last_ ? bus::to_seconds(now - last_->time) : 0;
  const double rate_per_s = last_ && elapsed_s > 0 ? (measured - last_->value) / elapsed_s : 0;
  last_ = {.time = now, .value = measured};
  const double error = target_.value_at(now) - measured;
  const double direct = law.offset + law.kp * error - law.kd * rate_per_s;

  // It does not wind up: the integral grows only as far as the output has room.
  const double room_below = std::min(lowest - direct, integral_);
  const double room_above = std::max(highest - direct, integral_);
  integral_ = std::clamp(integral_ + law.ki * error * elapsed_s, room_below, room_above);
  return limited(direct + integral_);
}

}  // namespace steertwin::sim
