#include "spec/log/rulings.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "spec/log/doubts.hpp"
#include "spec/verdict.hpp"

namespace steertwin::spec::log {
namespace {

/// In rising order of gravity.
enum class Ruling { unknowable, set_aside, ours, maybe_lost, proven };

auto find_requirement(const Check& check) {
  return std::ranges::find(all_requirements(), check.requirement, &RequirementInfo::id);
}

Ruling ruling_on(const Charge& charge, bool lossy) {
  const Basis basis = charge.violation->basis;
  if (basis == Basis::untold) {
    return Ruling::unknowable;
  }
  if (charge.doubted) {
    return Ruling::set_aside;
  }
  if (basis == Basis::filled_in || !is_documented(charge.requirement)) {
    return Ruling::ours;
  }
  return basis == Basis::absence && lossy ? Ruling::maybe_lost : Ruling::proven;
}

/// `charges` are those of this check.
void rule_on_check(Check& check, std::span<const Charge> charges, bool lossy) {
  const auto ruling_of = [lossy](const Charge& charge) { return ruling_on(charge, lossy); };
  const Charge& gravest = *std::ranges::max_element(charges, {}, ruling_of);
  const Ruling ruling = ruling_of(gravest);
  const auto count = static_cast<std::uint64_t>(std::ranges::count(charges, ruling, ruling_of));
  const std::string number =
      fmt::format("{}{}", charges.size() >= Verdict::kKeptViolations ? "at least " : "", count);

  check.time.reset();
  check.margin.reset();
  if (ruling <= Ruling::set_aside) {
    check.status = check.passes > 0 ? Status::passed : Status::not_exercised;
    check.message = passes_text(check.passes);
    if (ruling == Ruling::set_aside) {
      check.message += fmt::format(
          "; {} set aside, where lost or late frames or a fault hide what the module saw", number);
    }
    return;
  }
  const Violation& first = *gravest.violation;
  check.status = ruling == Ruling::proven ? Status::failed : Status::note;
  check.time = first.time;
  check.margin = first.margin;
  check.message = first.message + (count > 1 ? fmt::format(" (the first of {})", number) : "");
  if (ruling == Ruling::ours) {
    check.message += "; the vendor's documents do not rule this out";
  } else if (ruling == Ruling::maybe_lost) {
    check.message += "; one lost frame would explain it, and the log may have lost some";
  }
}

/// An idle ULC reports a timeout and its default caps, which proves nothing of it.
void discount_idle_ulc(std::vector<Check>& checks, const Traffic& traffic) {
  if (traffic.has_frames_of("UlcCommand")) {
    return;
  }
  for (Check& check : checks) {
    if (check.status == Status::passed && check.requirement.starts_with("ULC-")) {
      check = {.name = check.name, .requirement = check.requirement, .message = passes_text(0)};
    }
  }
}

void add_unjudged(std::vector<Check>& checks, bus::Platform platform) {
  for (const RequirementInfo& info : all_requirements()) {
    if (applies_to(info.requirement, platform) &&
        std::ranges::count(checks, info.id, &Check::requirement) == 0) {
      checks.push_back({.name = std::string{info.summary},
                        .requirement = std::string{info.id},
                        .message = "frames cannot show it"});
    }
  }
}

}  // namespace

void rule_on(std::vector<Check>& checks, const Recording& recording, const Traffic& traffic,
             const Allowances& allowances) {
  std::vector<Charge> charges;
  for (const Check& check : checks) {
    for (const Violation& violation : check.violations) {
      charges.push_back(
          {.requirement = find_requirement(check)->requirement, .violation = &violation});
    }
  }
  raise_doubts(recording, traffic, allowances, charges);

  const bool lossy = traffic.may_be_lossy(allowances);
  std::span<const Charge> rest{charges};
  for (Check& check : checks) {
    if (!check.violations.empty()) {
      rule_on_check(check, rest.first(check.violations.size()), lossy);
      rest = rest.subspan(check.violations.size());
    }
  }
  discount_idle_ulc(checks, traffic);
  add_unjudged(checks, recording.platform());
  std::ranges::stable_sort(checks, {}, find_requirement);
}

}  // namespace steertwin::spec::log
