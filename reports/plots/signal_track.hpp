#pragma once

#include <string>
#include <vector>

#include "bus/time.hpp"
#include "reports/plots/packing.hpp"
#include "reports/plots/peak_keeper.hpp"

namespace steertwin::reports {

/// The samples that are kept of one signal that is not on the bus.
class SignalTrack {
 public:
  /// The unit decides how finely it is rounded.
  explicit SignalTrack(std::string_view unit);

  /// A value that is not finite is left out.
  void add(bus::Time time, double value);
  /// Keeps it, unless it is as good as the last. Nothing may be waiting for a flush.
  void add_whole(bus::Time time, double value);
  /// Call at the end of each stretch.
  void flush();

  /// Since the last flush.
  [[nodiscard]] bool changed() const { return keeper_.changed(); }
  [[nodiscard]] bool empty() const { return count_ == 0; }
  /// Its counts to the unit, its number of samples, their times in us, and their values in counts.
  void append_to(std::string& bytes) const;

 private:
  struct Sample {
    bus::Time time{};
    std::int64_t counts = 0;
  };

  [[nodiscard]] std::int64_t counts_of(double value) const;
  void keep(const Sample& sample);

  double counts_per_unit_;
  PeakKeeper<Sample> keeper_;
  std::vector<Sample> turns_;
  std::int64_t count_ = 0;
  NumberColumn times_us_;
  NumberColumn values_;
};

}  // namespace steertwin::reports
