#pragma once

#include <cstdint>
#include <limits>
#include <optional>
#include <string>
#include <string_view>

#include "bus/time.hpp"
#include "spec/check.hpp"
#include "spec/requirements.hpp"

namespace steertwin::spec {

/// Gathers the moments at which one rule was put to the test into one `Check`.
/// Only the first violation allocates, so it may be used on the stepping path.
class Verdict {
 public:
  Verdict(Requirement requirement, std::string_view name, std::string_view margin_unit = {});

  /// The rule was put to the test and held.
  void pass(bus::Time /*time*/) { ++passes_; }

  void add_passes(std::uint64_t count) { passes_ += count; }

  /// Keeps the smallest margin and its time. A margin that is not finite is left out.
  void pass(bus::Time time, double margin) {
    pass(time);
    keep_smallest(tightest_pass_, time, margin);
  }

  /// `describe` returns what was seen, as a `std::string`. It is called for the first violation
  /// only; later ones are counted. It is cold, so that the wording stays out of the stepping path.
  template <class Describe>
  [[gnu::cold, gnu::noinline]] void fail(bus::Time time, Describe describe) {
    if (violations_++ == 0) {
      first_violation_time_ = time;
      first_violation_ = describe();
    }
  }

  /// `margin` is negative, or zero for a bound that must not be reached.
  template <class Describe>
  void fail(bus::Time time, double margin, Describe describe) {
    fail(time, describe);
    keep_smallest(worst_violation_, time, margin);
  }

  /// Passes if the rule `held`, or else fails.
  template <class Describe>
  void require(bool held, bus::Time time, Describe describe) {
    if (held) {
      pass(time);
    } else {
      fail(time, describe);
    }
  }

  /// Passes with the margin if that is not negative, and fails with it otherwise.
  template <class Describe>
  void require_margin(bus::Time time, double margin, Describe describe) {
    if (margin >= 0) {
      pass(time, margin);
    } else {
      fail(time, margin, describe);
    }
  }

  /// Adds what another verdict has gathered, whose margins have the same unit.
  void absorb(const Verdict& other);

  [[nodiscard]] bool failed() const { return violations_ > 0; }

  /// `not_exercised` if the rule never passed or failed. A failed check has the time and the
  /// message of its first violation, and the margin of its worst.
  [[nodiscard]] Check check() const;

 private:
  struct Moment {
    bus::Time time{};
    double margin = 0;
  };

  static void keep_smallest(std::optional<Moment>& smallest, bus::Time time, double margin) {
    constexpr double kInfinity = std::numeric_limits<double>::infinity();
    if (margin > -kInfinity && margin < (smallest ? smallest->margin : kInfinity)) {
      smallest = Moment{.time = time, .margin = margin};
    }
  }

  Requirement requirement_;
  std::string name_;
  std::string margin_unit_;
  std::uint64_t passes_ = 0;
  std::uint64_t violations_ = 0;
  std::optional<Moment> tightest_pass_;
  std::optional<Moment> worst_violation_;
  bus::Time first_violation_time_{};
  std::string first_violation_;
};

/// An instant as failure messages give it, to match the stamps of a CAN log.
[[nodiscard]] std::string stamp(bus::Time time);

}  // namespace steertwin::spec
