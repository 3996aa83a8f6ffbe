#include "spec/verdict.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <utility>

namespace steertwin::spec {

Verdict::Verdict(Requirement requirement, std::string_view name, std::string_view margin_unit)
    : requirement_{requirement}, name_{name}, margin_unit_{margin_unit} {}

void Verdict::absorb(const Verdict& other) {
  kept_.insert(kept_.end(), other.kept_.begin(), other.kept_.end());
  std::ranges::stable_sort(kept_, {}, &Violation::time);
  passes_ += other.passes_;
  violations_ += other.violations_;
  if (other.tightest_pass_) {
    keep_smallest(tightest_pass_, other.tightest_pass_->time, other.tightest_pass_->margin);
  }
  if (other.worst_violation_) {
    keep_smallest(worst_violation_, other.worst_violation_->time, other.worst_violation_->margin);
  }
}

bool Verdict::count_violation(Basis basis) {
  ++violations_;
  std::uint16_t& kept = kept_by_basis_.at(static_cast<std::size_t>(basis));
  if (kept == kKeptViolations) {
    return false;
  }
  ++kept;
  return true;
}

void Verdict::keep(Occasion occasion, double margin, std::string message) {
  kept_.push_back({.time = occasion.time,
                   .basis = occasion.basis,
                   .margin = std::isfinite(margin) ? std::optional{margin} : std::nullopt,
                   .message = std::move(message)});
}

Check Verdict::check() const {
  Check check{.name = name_,
              .requirement = std::string{id_of(requirement_)},
              .passes = passes_,
              .violations = kept_};
  if (violations_ > 0) {
    check.status = Status::failed;
    check.time = kept_.front().time;
    check.message = kept_.front().message;
    if (violations_ > 1) {
      check.message += fmt::format(" (the first of {} violations)", violations_);
    }
    if (worst_violation_) {
      check.margin = worst_violation_->margin;
    }
  } else if (passes_ > 0) {
    check.status = Status::passed;
    check.message = passes_text(passes_);
    if (tightest_pass_) {
      check.time = tightest_pass_->time;
      check.margin = tightest_pass_->margin;
    }
  } else {
    check.message = passes_text(0);
  }
  if (check.margin) {
    check.margin_unit = margin_unit_;
  }
  return check;
}

std::string passes_text(std::uint64_t passes) {
  if (passes == 0) {
    return "never put to the test";
  }
  return passes == 1 ? "held once" : fmt::format("held {} times", passes);
}

std::string stamp(bus::Time time) {
  return fmt::format("{:.6f} s", bus::to_seconds(time));
}

}  // namespace steertwin::spec
