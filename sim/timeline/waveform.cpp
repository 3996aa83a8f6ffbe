#include "sim/timeline/waveform.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace steertwin::sim {
namespace {

double share(Time part, Time whole) {
  return static_cast<double>(part.count()) / static_cast<double>(whole.count());
}

struct ValueAt {
  Time elapsed;
  double replaced_value;

  double operator()(const waveform::Constant& constant) const { return constant.value; }
  double operator()(const waveform::Counter& /*counter*/) const { return replaced_value; }
  double operator()(const waveform::Pid& /*pid*/) const { return replaced_value; }

  double operator()(const waveform::Ramp& ramp) const {
    if (elapsed >= ramp.span) {
      return ramp.to;
    }
    return std::lerp(ramp.from.value_or(replaced_value), ramp.to, share(elapsed, ramp.span));
  }

  double operator()(const waveform::Oscillation& sweep) const {
    const Time sweeping = std::min(elapsed, sweep.span);
    double cycles = sweep.to_hz * bus::to_seconds(elapsed - sweeping) + sweep.phase_deg / 360;
    if (sweeping > Time::zero()) {
      const double mean_hz = std::lerp(sweep.from_hz, sweep.to_hz, share(sweeping, sweep.span) / 2);
      cycles += mean_hz * bus::to_seconds(sweeping);
    }
    return sweep.offset + sweep.amplitude * std::sin(2 * std::numbers::pi * cycles);
  }

  double operator()(const waveform::Table& table) const {
    const auto& points = *table.points;
    const auto next = std::ranges::upper_bound(points, elapsed, {}, &waveform::Table::Point::time);
    if (next == points.begin()) {
      return next->value;
    }
    const auto last = std::prev(next);
    if (next == points.end()) {
      return last->value;
    }
    return std::lerp(last->value, next->value,
                     share(elapsed - last->time, next->time - last->time));
  }
};

}  // namespace

void Source::start(const Waveform& waveform, Time now) {
  replaced_value_ = value_at(now);
  waveform_ = waveform;
  started_ = now;
}

double Source::value_at(Time now) const {
  return std::visit(ValueAt{.elapsed = now - started_, .replaced_value = replaced_value_},
                    waveform_);
}

bool Source::moving_after(Time now) const {
  if (const auto* ramp = std::get_if<waveform::Ramp>(&waveform_)) {
    return now - started_ < ramp->span;
  }
  if (const auto* table = std::get_if<waveform::Table>(&waveform_)) {
    return now - started_ < table->points->back().time;
  }
  return !std::holds_alternative<waveform::Constant>(waveform_);
}

}  // namespace steertwin::sim
