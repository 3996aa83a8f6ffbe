#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "spec/violation.hpp"

namespace steertwin::spec {

enum class Status { passed, failed, not_exercised, note };

[[nodiscard]] std::string_view name_of(Status status);

/// The verdict of one monitor, invariant or expectation on one run.
struct Check {
  std::string name{};
  /// An id such as STEER-TIMEOUT, or empty.
  std::string requirement{};
  Status status = Status::not_exercised;
  /// How far the worst moment was from failing; negative if it failed. Always finite.
  std::optional<double> margin{};
  std::string margin_unit{};
  /// The worst moment.
  std::optional<bus::Time> time{};
  /// What was seen.
  std::string message{};
  /// Of a monitor: how often the rule held, and its first violations.
  std::uint64_t passes = 0;
  std::vector<Violation> violations{};
  /// Of an expectation: the signals that it names, and the time in which it was judged.
  std::vector<std::string> signals{};
  std::optional<bus::Interval> window{};
  /// Where that was before the worst moment.
  std::optional<bus::Time> first_broken{};

  friend bool operator==(const Check&, const Check&) = default;
};

/// The gravest of those that are of this requirement, if any is.
[[nodiscard]] std::optional<Status> status_of(std::string_view requirement,
                                              std::span<const Check> checks);

}  // namespace steertwin::spec
