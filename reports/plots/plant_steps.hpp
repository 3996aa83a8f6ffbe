#pragma once

#include <algorithm>
#include <array>
#include <limits>
#include <span>

#include "bus/time.hpp"
#include "sim/catalog/plant_signals.hpp"

namespace steertwin::reports {

/// The plant's signals over a few steps. Sifting them all at once takes a fraction of the time
/// that following each signal through each step would.
class PlantSteps {
 public:
  PlantSteps() { before_.fill(std::numeric_limits<double>::quiet_NaN()); }

  [[nodiscard]] bool full() const { return count_ == kMostSteps; }

  void add(bus::Time time, const sim::PlantValues& values) {
    times_[count_] = time;
    steps_[count_] = values;
    ++count_;
  }

  /// Empties it. Of each signal that has moved, it calls `keep(signal, time, value)` in the order
  /// of time: for its highest and its lowest value if they lie beyond where it began, and for its
  /// last change.
  template <typename Keep>
  void sift(Keep keep) {
    if (count_ == 0) {
      return;
    }
    sim::PlantValues lowest = before_;
    sim::PlantValues highest = before_;
    for (const sim::PlantValues& values : std::span{steps_}.first(count_)) {
      for (std::size_t signal = 0; signal < values.size(); ++signal) {
        lowest[signal] = std::min(values[signal], lowest[signal]);
        highest[signal] = std::max(values[signal], highest[signal]);
      }
    }
    for (std::size_t signal = 0; signal < before_.size(); ++signal) {
      if (lowest[signal] != before_[signal] || highest[signal] != before_[signal]) {
        sift_one(signal, lowest[signal], highest[signal], keep);
      }
    }
    before_ = steps_[count_ - 1];
    count_ = 0;
  }

 private:
  /// No stretch that is kept whole has more.
  static constexpr std::size_t kMostSteps = 10;

  template <typename Keep>
  void sift_one(std::size_t signal, double lowest, double highest, Keep& keep) const {
    const std::size_t last = last_change_of(signal);
    const auto step_of = [&](double extreme) {
      const bool is_an_end = extreme == before_[signal] || extreme == steps_[last][signal];
      return is_an_end ? last : first_step_with(signal, extreme, last);
    };
    const std::size_t trough = step_of(lowest);
    const std::size_t peak = step_of(highest);
    for (const std::size_t turn : {std::min(trough, peak), std::max(trough, peak)}) {
      if (turn != last) {
        keep(signal, times_[turn], steps_[turn][signal]);
      }
    }
    keep(signal, times_[last], steps_[last][signal]);
  }

  [[nodiscard]] std::size_t last_change_of(std::size_t signal) const {
    std::size_t step = count_ - 1;
    while (step > 0 && steps_[step][signal] == steps_[step - 1][signal]) {
      --step;
    }
    return step;
  }

  /// `end` if none before it has. It looks at all, as an early way out would be mispredicted.
  [[nodiscard]] std::size_t first_step_with(std::size_t signal, double value,
                                            std::size_t end) const {
    std::size_t found = end;
    for (std::size_t step = end; step > 0; --step) {
      found = steps_[step - 1][signal] == value ? step - 1 : found;
    }
    return found;
  }

  std::size_t count_ = 0;
  std::array<bus::Time, kMostSteps> times_{};
  std::array<sim::PlantValues, kMostSteps> steps_{};
  /// The last of those that were sifted before.
  sim::PlantValues before_{};
};

}  // namespace steertwin::reports
