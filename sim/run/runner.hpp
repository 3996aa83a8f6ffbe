#pragma once

#include <functional>

#include "sim/expect/expectation_set.hpp"
#include "sim/run/player.hpp"
#include "sim/run/rig_signals.hpp"
#include "sim/run/run_result.hpp"
#include "sim/trace/sampler.hpp"
#include "sim/trace/tracer.hpp"

namespace steertwin::sim {

struct RunObservers {
  TraceSink* trace = nullptr;
  ChangeSink* changes = nullptr;
  /// Called at the end of each frame.
  std::function<void(const bus::CanBus::Delivery&)> on_delivery{};
  /// `run` calls it now and then with the simulated time since its last call.
  std::function<void(Time)> on_progress{};
};

/// A scenario as it runs, with its expectations and its observers.
class Run {
 public:
  /// The scenario must outlive it.
  Run(const Scenario& scenario, const RunObservers& observers);

  /// Includes the events at `end`. Stops early if the player halts.
  void run_until(Time end);
  void schedule(TimedAction action) { player_.schedule(std::move(action)); }
  [[nodiscard]] const Player& player() const { return player_; }

  /// Call it once, last.
  [[nodiscard]] RunResult finish();

 private:
  void observe(Changes changes);

  const Scenario* scenario_;
  Player player_;
  RigSignals signals_;
  ExpectationSet expectations_;
  std::optional<Tracer> tracer_;
  std::optional<Sampler> sampler_;
  std::function<void(const bus::CanBus::Delivery&)> on_delivery_;
};

/// The same scenario and build give the same result, with any observers.
[[nodiscard]] RunResult run(const Scenario& scenario, const RunObservers& observers = {});

}  // namespace steertwin::sim
