#include "sim/timeline/pid.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

namespace steertwin::sim {

double PidLoop::step(const PidLaw& law, const HeldFrames& frames, Time now) {
  const auto limited = [&law](double value) {
    return std::clamp(value, law.output.min, law.output.max);
  };
  const double measured =
      frames.read(law.slot, *law.measured).value_or(std::numeric_limits<double>::quiet_NaN());
  if (std::isnan(measured)) {
    last_.reset();
    return limited(law.offset + integral_);
  }

  // The derivative is the measurement's alone, so that a step of the target gives no kick.
  const double elapsed_s = last_ ? bus::to_seconds(now - last_->time) : 0;
  const double rate_per_s = last_ && elapsed_s > 0 ? (measured - last_->value) / elapsed_s : 0;
  last_ = {.time = now, .value = measured};
  const double error = target_.value_at(now) - measured;
  const double direct = law.offset + law.kp * error - law.kd * rate_per_s;

  // It does not wind up: the integral grows only as far as the output has room.
  const double room_below = std::min(law.output.min - direct, integral_);
  const double room_above = std::max(law.output.max - direct, integral_);
  integral_ = std::clamp(integral_ + law.ki * error * elapsed_s, room_below, room_above);
  return limited(direct + integral_);
}

}  // namespace steertwin::sim
