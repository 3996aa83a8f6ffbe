#pragma once

#include <algorithm>
#include <cmath>
#include <limits>
#include <optional>
#include <utility>
#include <vector>

namespace steertwin::reports {

/// Thins one signal. Of each stretch between two flushes it keeps the highest peak, the lowest
/// trough, the first unknown value and the last change. So a lone pulse keeps both of its edges,
/// and a signal that stands still costs nothing.
template <typename Sample>
class PeakKeeper {
 public:
  /// `value` is NaN for unknown.
  void add(double value, const Sample& sample) {
    if (value == last_.value || (started_ && std::isnan(value) && std::isnan(last_.value))) {
      return;
    }
    const Way way = way_to(value);
    if (changed_ && way != way_) {
      consider_turn();
    }
    last_ = {.value = value, .sample = sample};
    way_ = way;
    changed_ = true;
    started_ = true;
  }

  /// For a value that the caller keeps itself, between a flush and the next `add`. Returns whether
  /// it is new.
  bool go_on_from(double value) {
    started_ = true;
    return std::exchange(last_.value, value) != value;
  }

  /// Calls `keep(sample)` for each that stays, in no set order and some of them twice.
  template <typename Keep>
  void flush(Keep keep) {
    if (!changed_) {
      return;
    }
    for (std::optional<Point>* const turn : {&peak_, &trough_, &unknown_, &known_}) {
      if (*turn) {
        keep((*turn)->sample);
        turn->reset();
      }
    }
    keep(last_.sample);
    changed_ = false;
  }

  /// Since the last flush.
  [[nodiscard]] bool changed() const { return changed_; }
  /// If not, a flush keeps one sample at most.
  [[nodiscard]] bool has_turned() const { return peak_ || trough_ || unknown_ || known_; }

 private:
  enum class Way { up, down, to_unknown, to_known };

  struct Point {
    double value = std::numeric_limits<double>::quiet_NaN();
    Sample sample{};
  };

  [[nodiscard]] Way way_to(double value) const {
    if (std::isnan(value)) {
      return Way::to_unknown;
    }
    if (std::isnan(last_.value)) {
      return Way::to_known;
    }
    return value > last_.value ? Way::up : Way::down;
  }

  void consider_turn() {
    // Next to an unknown value, a value may be either.
    if ((way_ == Way::up || way_ == Way::to_known) && (!peak_ || last_.value > peak_->value)) {
      peak_ = last_;
    }
    if ((way_ == Way::down || way_ == Way::to_known) &&
        (!trough_ || last_.value < trough_->value)) {
      trough_ = last_;
    }
    if (way_ == Way::to_unknown && !unknown_) {
      unknown_ = last_;
    }
    if (way_ == Way::to_known) {
      known_ = last_;
    }
  }

  Point last_;
  Way way_ = Way::to_known;
  bool started_ = false;
  bool changed_ = false;
  std::optional<Point> peak_;
  std::optional<Point> trough_;
  std::optional<Point> unknown_;
  /// Where it last came back from being unknown.
  std::optional<Point> known_;
};

/// Puts what keepers have given in order, and each sample once.
template <typename Sample, typename Key>
void sort_unique(std::vector<Sample>& samples, Key key) {
  if (samples.size() > 1) {
    std::ranges::sort(samples, {}, key);
    samples.erase(std::ranges::unique(samples, {}, key).begin(), samples.end());
  }
}

}  // namespace steertwin::reports
