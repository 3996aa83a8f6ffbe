#pragma once

#include <array>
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
/// Only a violation allocates, so it may be used on the stepping path.
class Verdict {
 public:
  /// Of each basis, so that those that a log cannot prove do not crowd out those that it can.
  static constexpr std::uint16_t kKeptViolations = 256;

  Verdict(Requirement requirement, std::string_view name, std::string_view margin_unit = {});

  /// The rule was put to the test and held.
  void pass(bus::Time /*time*/) { ++passes_; }

  void add_passes(std::uint64_t count) { passes_ += count; }

  /// Keeps the smallest margin and its time. A margin that is not finite is left out.
  void pass(bus::Time time, double margin) {
    pass(time);
    keep_smallest(tightest_pass_, time, margin);
  }

  /// `describe` returns what was seen, as a `std::string`. It is called for the first violations
  /// only; later ones are counted. It is cold, so that the wording stays out of the stepping path.
  template <class Describe>
  [[gnu::cold, gnu::noinline]] void fail(Occasion occasion, Describe describe) {
    if (count_violation(occasion.basis)) {
      kept_.push_back({.time = occasion.time, .basis = occasion.basis, .message = describe()});
    }
  }

  /// `margin` is negative, or zero for a bound that must not be reached.
  template <class Describe>
  [[gnu::cold, gnu::noinline]] void fail(Occasion occasion, double margin, Describe describe) {
    if (count_violation(occasion.basis)) {
      keep(occasion, margin, describe());
    }
    keep_smallest(worst_violation_, occasion.time, margin);
  }

  /// Passes if the rule `held`, or else fails.
  template <class Describe>
  void require(bool held, Occasion occasion, Describe describe) {
    if (held) {
      pass(occasion.time);
    } else {
      fail(occasion, describe);
    }
  }

  /// Passes with the margin if that is not negative, and fails with it otherwise.
  template <class Describe>
  void require_margin(Occasion occasion, double margin, Describe describe) {
    if (margin >= 0) {
      pass(occasion.time, margin);
    } else {
      fail(occasion, margin, describe);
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

  /// Returns whether there is room to keep it.
  bool count_violation(Basis basis);
  void keep(Occasion occasion, double margin, std::string message);

  Requirement requirement_;
  std::string name_;
  std::string margin_unit_;
  std::uint64_t passes_ = 0;
  std::uint64_t violations_ = 0;
  std::optional<Moment> tightest_pass_;
  std::optional<Moment> worst_violation_;
  std::vector<Violation> kept_;
  std::array<std::uint16_t, static_cast<std::size_t>(Basis::one_frame) + 1> kept_by_basis_{};
};

/// The message of a check that has not failed.
[[nodiscard]] std::string passes_text(std::uint64_t passes);

/// An instant as failure messages give it, to match the stamps of a CAN log.
[[nodiscard]] std::string stamp(bus::Time time);

}  // namespace steertwin::spec
