#include "sim/expect/expectation_set.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace steertwin::sim {
namespace {

void add_names(const Condition& condition, const SignalSource& source,
               std::vector<std::string>& names) {
  for (const std::size_t signal : condition.signals()) {
    if (std::ranges::count(names, source.name(signal)) == 0) {
      names.emplace_back(source.name(signal));
    }
  }
}

}  // namespace

ExpectationSet::ExpectationSet(std::span<const Expectation> expectations,
                               const SignalSource& source)
    : expectations_{expectations}, source_{&source} {
  for (const Expectation& expectation : expectations) {
    trackers_.push_back(expectation.trigger ? make_response_tracker(expectation, source)
                                            : make_window_tracker(expectation, source));
    waiting_.push_back(trackers_.back().get());
  }
  std::ranges::sort(waiting_, std::greater{}, &Tracker::start);
  active_.reserve(trackers_.size());
  next_start_ = waiting_.empty() ? kNever : waiting_.back()->start();
}

void ExpectationSet::update(Time now, Changes changes) {
  std::erase_if(active_, [&](const Active& active) {
    return (active.changes & changes) != 0 && !active.tracker->update(now, changes);
  });
  while (next_start_ == now) {
    Tracker* const tracker = waiting_.back();
    waiting_.pop_back();
    tracker->update(now, kAllChanged);
    active_.push_back({.tracker = tracker, .changes = tracker->changes()});
    next_start_ = waiting_.empty() ? kNever : waiting_.back()->start();
  }
  watched_ = 0;
  for (const Active& active : active_) {
    watched_ |= active.changes;
  }
}

std::vector<spec::Check> ExpectationSet::conclude(Time end) const {
  std::vector<spec::Check> checks;
  for (std::size_t index = 0; index < expectations_.size(); ++index) {
    const Expectation& expectation = expectations_[index];
    spec::Check check = conclude_one(index, end);
    check.requirement = expectation.requirement;
    check.name = expectation.name.empty() ? expectation.claim : expectation.name;
    if (!expectation.name.empty() && check.status == spec::Status::failed) {
      check.message = fmt::format("expected {}, but {}", expectation.claim, check.message);
    }
    if (expectation.trigger) {
      add_names(*expectation.trigger, *source_, check.signals);
    }
    add_names(expectation.condition, *source_, check.signals);
    if (!check.window && expectation.from <= end) {
      check.window = {.from = expectation.from, .to = std::min(expectation.to, end)};
    }
    checks.push_back(std::move(check));
  }
  return checks;
}

spec::Check ExpectationSet::conclude_one(std::size_t index, Time end) const {
  const Expectation& expectation = expectations_[index];
  if (expectation.from > end) {
    return never_tested(
        fmt::format("its window lies outside the run, which ended at {} s", bus::to_seconds(end)));
  }
  if (expectation.condition.signals().empty() ||
      (expectation.trigger && expectation.trigger->signals().empty())) {
    return never_tested("its condition names no signal");
  }
  return trackers_[index]->conclude(end);
}

}  // namespace steertwin::sim
