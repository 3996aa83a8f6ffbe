#include "reports/plots/signal_track.hpp"

#include <algorithm>
#include <cmath>

namespace steertwin::reports {
namespace {

/// Finer than the bus or any sensor has it. Digits beyond that would be most of a page's size.
double counts_per(std::string_view unit) {
  if (unit == "N") {
    return 1;
  }
  if (unit == "deg/s" || unit == "%") {
    return 100;
  }
  return unit == "rad/s" ? 10'000 : 1000;
}

}  // namespace

SignalTrack::SignalTrack(std::string_view unit) : counts_per_unit_{counts_per(unit)} {}

std::int64_t SignalTrack::counts_of(double value) const {
  constexpr double kLargest = NumberColumn::kLargest / 4.0;
  const double scaled = std::clamp(value * counts_per_unit_, -kLargest, kLargest);
  return static_cast<std::int64_t>(scaled + std::copysign(0.5, scaled));
}

void SignalTrack::add(bus::Time time, double value) {
  if (std::isfinite(value)) {
    const std::int64_t counts = counts_of(value);
    keeper_.add(static_cast<double>(counts), {.time = time, .counts = counts});
  }
}

void SignalTrack::add_whole(bus::Time time, double value) {
  if (std::isfinite(value)) {
    const std::int64_t counts = counts_of(value);
    if (keeper_.go_on_from(static_cast<double>(counts))) {
      keep({.time = time, .counts = counts});
    }
  }
}

void SignalTrack::flush() {
  // Most signals only rise or fall for so short a time.
  if (!keeper_.has_turned()) {
    keeper_.flush([this](const Sample& sample) { keep(sample); });
    return;
  }
  keeper_.flush([this](const Sample& sample) { turns_.push_back(sample); });
  sort_unique(turns_, &Sample::time);
  for (const Sample& sample : turns_) {
    keep(sample);
  }
  turns_.clear();
}

void SignalTrack::keep(const Sample& sample) {
  times_us_.add(bus::nearest_microsecond(sample.time));
  values_.add(sample.counts);
  ++count_;
}

void SignalTrack::append_to(std::string& bytes) const {
  append_integer(bytes, static_cast<std::int64_t>(counts_per_unit_));
  append_integer(bytes, count_);
  bytes += times_us_.bytes();
  bytes += values_.bytes();
}

}  // namespace steertwin::reports
