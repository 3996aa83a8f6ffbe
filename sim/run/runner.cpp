#include "sim/run/runner.hpp"

#include <fmt/format.h>

#include "sim/catalog/signals.hpp"
#include "sim/expect/expectation_set.hpp"
#include "sim/run/sampler.hpp"
#include "sim/run/tracer.hpp"

namespace steertwin::sim {
namespace {

using spec::Check;
using spec::Status;

class RigSignals final : public SignalSource {
 public:
  RigSignals(const Rig& rig, bus::Platform platform) : rig_{&rig}, signals_{signals_of(platform)} {}

  [[nodiscard]] std::optional<double> value(std::size_t signal) const override {
    return signals_[signal].read(*rig_);
  }
  [[nodiscard]] std::string_view name(std::size_t signal) const override {
    return signals_[signal].name;
  }
  [[nodiscard]] std::string_view unit(std::size_t signal) const override {
    return signals_[signal].present_unit(*rig_);
  }
  [[nodiscard]] Changes changes(std::size_t signal) const override {
    return signals_[signal].changes;
  }

 private:
  const Rig* rig_;
  std::span<const SignalInfo> signals_;
};

class Run {
 public:
  Run(const Scenario& scenario, const RunObservers& observers)
      : rig_{scenario.config, scenario.initial, scenario.seed},
        signals_{rig_, scenario.config.platform},
        expectations_{scenario.expectations, signals_},
        actions_{scenario.timeline} {
    if (observers.trace != nullptr) {
      tracer_.emplace(*observers.trace, scenario.config);
    }
    if (observers.changes != nullptr) {
      sampler_.emplace(*observers.changes, scenario.config.platform);
    }
  }

  /// Includes the events at `end`. Stops early if the plant diverges.
  void run_until(Time end) {
    while (!rig_.diverged() && !(started_ && rig_.now() == end)) {
      // An action comes before the events of its instant, so the rig must stop just short of it.
      const Time next_action = actions_.empty() ? kNever : actions_.front().time;
      const Time limit = std::min({next_action - Time{1}, expectations_.next_start(), end});
      if (started_ && limit > rig_.now()) {
        const Changes watched = tracer_ || sampler_ ? kAllChanged : expectations_.watched();
        observe(rig_.advance_until(limit, watched));
      } else {
        run_actions(started_ ? next_action : Time::zero());
      }
      started_ = true;
    }
  }

  void finish_trace() {
    if (tracer_) {
      tracer_->finish(rig_);
    }
  }

  [[nodiscard]] const Rig& rig() const { return rig_; }
  [[nodiscard]] const ExpectationSet& expectations() const { return expectations_; }

 private:
  void run_actions(Time now) {
    while (!actions_.empty() && actions_.front().time == now) {
      rig_.apply(actions_.front().action, now);
      actions_ = actions_.subspan(1);
    }
    observe(rig_.advance_to(now) | kPlantChanged | kModuleChanged);
  }

  void observe(Changes changes) {
    expectations_.observe(rig_.now(), changes);
    if (tracer_) {
      tracer_->observe(rig_, changes);
    }
    if (sampler_) {
      sampler_->observe(rig_, changes);
    }
  }

  Rig rig_;
  RigSignals signals_;
  ExpectationSet expectations_;
  std::span<const TimedAction> actions_;
  std::optional<Tracer> tracer_;
  std::optional<Sampler> sampler_;
  bool started_ = false;
};

/// Turns the verdict on a requirement round: now it must have been broken.
void expect_violation(spec::Requirement requirement, std::vector<Check>& checks) {
  const std::string id{spec::id_of(requirement)};
  Check verdict{
      .name = "The scenario breaks " + id,
      .requirement = id,
      .status = Status::failed,
      .message = "it is listed under \"violates\", but no monitor or invariant saw it break"};
  for (Check& check : checks) {
    if (check.requirement == id && check.status == Status::failed) {
      check.status = Status::note;
      check.message = "broken as intended: " + check.message;
      verdict.status = Status::passed;
      verdict.time = check.time;
      verdict.message = check.message;
    }
  }
  checks.push_back(std::move(verdict));
}

std::vector<Check> judge(const Scenario& scenario, const Rig& rig) {
  std::vector<Check> checks = rig.checks();
  for (const spec::RequirementInfo& info : spec::all_requirements()) {
    if (std::ranges::find(scenario.violates, info.requirement) != scenario.violates.end()) {
      expect_violation(info.requirement, checks);
    }
  }
  if (rig.diverged()) {
    checks.push_back({.name = "The model stays finite",
                      .status = Status::failed,
                      .time = rig.now(),
                      .message =
                          "the model diverged, and the run ended there. A stiffness, gain or "
                          "damping is too high for its inertia at a step of 1 ms"});
  }
  if (const std::uint64_t lost = rig.bus().statistics().frames_lost_to_full_queue; lost > 0) {
    checks.push_back({.name = "Transmit queues",
                      .status = Status::note,
                      .message = fmt::format("{} frames were lost to a full queue", lost)});
  }
  const auto events = rig.events().entries();
  if (const auto found = std::ranges::find_if(events, &EventLog::Entry::is_epas_fault);
      found != events.end()) {
    checks.push_back({.name = "EPAS",
                      .status = Status::note,
                      .time = found->time,
                      .message = fmt::format("at {}, {}: {}", spec::stamp(found->time),
                                             EventLog::what(*found), rig.events().cause(*found))});
  }
  for (const std::string& note : scenario.notes) {
    checks.push_back({.name = "Scenario file", .status = Status::note, .message = note});
  }
  return checks;
}

}  // namespace

RunResult run(const Scenario& scenario, const RunObservers& observers) {
  Run running{scenario, observers};
  constexpr Time kProgressStep = std::chrono::seconds{10};
  for (Time reached{}; reached < scenario.duration;) {
    const Time step = std::min(kProgressStep, scenario.duration - reached);
    reached += step;
    running.run_until(reached);
    if (observers.on_progress) {
      observers.on_progress(step);
    }
  }
  running.finish_trace();

  const Rig& rig = running.rig();
  RunResult result{.name = scenario.name,
                   .platform = scenario.config.platform,
                   .seed = scenario.seed,
                   .duration = rig.now(),
                   .digest = rig.digest(),
                   .checks = running.expectations().conclude(rig.now()),
                   .events = rig.events(),
                   .bus = rig.bus().statistics(),
                   .bus_by_id = rig.bus().statistics_by_id()};
  std::ranges::move(judge(scenario, rig), std::back_inserter(result.checks));
  return result;
}

}  // namespace steertwin::sim
