#include "reports/plots/detail.hpp"

#include <algorithm>

namespace steertwin::reports {
namespace {

using namespace std::chrono_literals;
using std::chrono::seconds;

/// About one for each pixel of a wide plot.
constexpr int kThinnedStretches = 2000;

bus::Time rounded_up(bus::Time time, bus::Time step) {
  return (time + step - 1ns) / step * step;
}

std::vector<bus::Time> moments_of(std::span<const spec::Check> checks, spec::Status status) {
  std::vector<bus::Time> moments;
  for (const spec::Check& check : checks) {
    if (check.status == status && check.time) {
      moments.push_back(*check.time);
    }
    if (check.status == status && check.first_broken) {
      moments.push_back(*check.first_broken);
    }
  }
  return moments;
}

}  // namespace

Detail::Detail(bus::Interval run, bus::Time period, std::span<const spec::Check> checks,
               std::span<const bus::Time> events)
    : run_{run},
      period_{period},
      thinned_period_{rounded_up(std::max(run.to - run.from, period) / kThinnedStretches, 100ms)} {
  if (run.to - run.from <= kMostKeptWhole) {
    keep_around({&run.from, 1}, kMostKeptWhole, kMostKeptWhole);
    return;
  }
  const std::vector<bus::Time> failures = moments_of(checks, spec::Status::failed);
  keep_around(failures, 1s, kMostKeptWhole / 2);
  keep_around(failures, 5s, kMostKeptWhole / 2);
  keep_around(moments_of(checks, spec::Status::note), 1s, kMostKeptWhole / 2);
  keep_around(events, 1s, kMostKeptWhole);
  keep_around(moments_of(checks, spec::Status::passed), 1s, kMostKeptWhole);
  keep_around({&run.from, 1}, 5s, kMostKeptWhole);
}

void Detail::keep_around(std::span<const bus::Time> moments, seconds reach, seconds up_to) {
  for (const bus::Time moment : moments) {
    if (std::ssize(whole_seconds_) >= up_to.count()) {
      return;
    }
    const auto first = std::chrono::ceil<seconds>(std::max(moment - reach, run_.from));
    const auto last = std::chrono::ceil<seconds>(std::min(moment + reach, run_.to));
    for (seconds second = first; second <= last; ++second) {
      whole_seconds_.insert(second);
    }
  }
}

Detail::Stretch Detail::stretch_at(bus::Time time) const {
  const auto second = std::chrono::ceil<seconds>(time);
  const auto next_whole = whole_seconds_.lower_bound(second);
  if (next_whole != whole_seconds_.end() && *next_whole == second) {
    return {.end = std::min<bus::Time>(rounded_up(time, period_), second), .whole = true};
  }
  const bus::Time limit = next_whole == whole_seconds_.end() ? bus::kNever : *next_whole - 1s;
  return {.end = std::min(rounded_up(time, thinned_period_), limit), .whole = false};
}

}  // namespace steertwin::reports
