#include "sim/run/runner.hpp"

#include "sim/run/verdicts.hpp"

namespace steertwin::sim {

Run::Run(const Scenario& scenario, const RunObservers& observers)
    : scenario_{&scenario},
      player_{scenario},
      signals_{player_.rig(), scenario.config.platform},
      expectations_{scenario.expectations, signals_},
      on_delivery_{observers.on_delivery} {
  if (observers.trace != nullptr) {
    tracer_.emplace(*observers.trace, scenario.config);
  }
  if (observers.changes != nullptr) {
    sampler_.emplace(*observers.changes, scenario.config.platform);
  }
}

void Run::run_until(Time end) {
  const bool watches_all = tracer_ || sampler_ || on_delivery_;
  while (!player_.is_past(end)) {
    observe(player_.advance(std::min(expectations_.next_start(), end),
                            watches_all ? kAllChanged : expectations_.watched()));
  }
}

void Run::observe(Changes changes) {
  const Rig& rig = player_.rig();
  expectations_.observe(rig.now(), changes);
  if (tracer_) {
    tracer_->observe(rig, changes);
  }
  if (sampler_) {
    sampler_->observe(rig, changes);
  }
  if (on_delivery_ && (changes & kFrameEnded) != 0) {
    on_delivery_(rig.bus().last_delivery());
  }
}

RunResult Run::finish() {
  const Rig& rig = player_.rig();
  if (tracer_) {
    tracer_->finish(rig);
  }
  RunResult result{.name = scenario_->name,
                   .platform = scenario_->config.platform,
                   .seed = scenario_->seed,
                   .duration = rig.now(),
                   .digest = rig.digest(),
                   .checks = expectations_.conclude(rig.now()),
                   .events = rig.events(),
                   .bus = rig.bus().statistics(),
                   .bus_by_id = rig.bus().statistics_by_id()};
  std::ranges::move(judge(*scenario_, player_), std::back_inserter(result.checks));
  return result;
}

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
  return running.finish();
}

}  // namespace steertwin::sim
