#pragma once

#include <set>
#include <span>
#include <vector>

#include "spec/check.hpp"

namespace steertwin::reports {

/// Which parts of a run are kept whole for its plots. The rest is thinned, so that the plots of a
/// run of any length have a bounded size.
class Detail {
 public:
  static constexpr std::chrono::seconds kMostKeptWhole{300};

  /// A time that is thinned as one, if at all.
  struct Stretch {
    bus::Time end{};
    bool whole = true;
  };

  /// All of a run that is no longer than `kMostKeptWhole`. Of another, the seconds around its
  /// failures, then around its events, and then around the worst moments of its other checks.
  /// `period` is that of the samples in those parts.
  Detail(bus::Interval run, bus::Time period, std::span<const spec::Check> checks = {},
         std::span<const bus::Time> events = {});

  /// The one that holds this instant.
  [[nodiscard]] Stretch stretch_at(bus::Time time) const;

  [[nodiscard]] bus::Time period() const { return period_; }
  /// The length of a thinned stretch.
  [[nodiscard]] bus::Time thinned_period() const { return thinned_period_; }

 private:
  void keep_around(std::span<const bus::Time> moments, std::chrono::seconds reach,
                   std::chrono::seconds up_to);

  bus::Interval run_;
  bus::Time period_;
  bus::Time thinned_period_;
  /// Each by its end.
  std::set<std::chrono::seconds> whole_seconds_;
};

}  // namespace steertwin::reports
