#include "sim/campaign/campaign.hpp"

#include <fmt/format.h>

#include "sim/run/runner.hpp"

namespace steertwin::sim {
namespace {

std::vector<std::string> failed_labels(std::span<const spec::Check> checks,
                                       std::size_t expectations) {
  std::vector<std::string> labels;
  for (std::size_t place = 0; place < checks.size(); ++place) {
    if (checks[place].status != spec::Status::failed) {
      continue;
    }
    std::string label =
        place < expectations ? label_of_expectation(place) : label_of(checks[place]);
    if (std::ranges::find(labels, label) == labels.end()) {
      labels.push_back(std::move(label));
    }
  }
  return labels;
}

}  // namespace

std::string label_of_expectation(std::size_t place) {
  return fmt::format("expectation {}", place + 1);
}

std::string label_of(const spec::Check& check) {
  return check.requirement.empty() ? check.name : check.requirement + ": " + check.name;
}

Case Campaign::run_case(std::uint64_t index) const {
  Case each{.index = index};
  each.margins.resize(description_.expectations.size());
  try {
    const Scenario scenario = set_up(each);
    const RunResult result = run(scenario);
    each.duration = result.duration;
    each.digest = result.digest;
    each.failed = failed_labels(result.checks, scenario.expectations.size());
    measure(result, each);
  } catch (const InputError& error) {
    each.error = error.what();
  }
  return each;
}

}  // namespace steertwin::sim
