// Whole runs on one core, with every monitor, invariant and expectation on. An item is a simulated
// millisecond.

#include <benchmark/benchmark.h>
#include <unistd.h>

#include <filesystem>

#include "benchmarks/modes.hpp"
#include "benchmarks/peer/systemc_rig.hpp"
#include "reports/files/trace_writer.hpp"
#include "reports/plots/plot_recorder.hpp"
#include "sim/run/runner.hpp"

namespace steertwin::benchmarks {
namespace {

/// `run_once` returns whether the run held.
template <typename Run>
void time_runs(benchmark::State& state, const sim::Scenario& scenario, Run run_once) {
  for ([[maybe_unused]] const auto iteration : state) {
    if (!run_once()) {
      state.SkipWithError("the run failed");
      break;
    }
  }
  state.SetItemsProcessed(state.iterations() * (scenario.duration / sim::kPlantStep));
}

void untraced(benchmark::State& state, const char* name) {
  const std::vector<Mode> modes = all_modes();
  const sim::Scenario& scenario = std::ranges::find(modes, name, &Mode::name)->scenario;
  time_runs(state, scenario, [&scenario] { return sim::run(scenario).passed(); });
}

void with_trace_files(benchmark::State& state) {
  const auto path =
      std::filesystem::temp_directory_path() / ("steertwin-bench-" + std::to_string(getpid()));
  time_runs(state, ulc_slalom(), [&path] {
    reports::OutputFolder folder{path, {}};
    reports::TraceWriter writer{folder, reports::trace_files_in("run")};
    const bool passed = sim::run(ulc_slalom(), {.trace = &writer}).passed();
    writer.commit();
    return passed;
  });
  std::filesystem::remove_all(path);
}

void with_plots(benchmark::State& state) {
  const sim::Scenario& scenario = ulc_slalom();
  time_runs(state, scenario, [&scenario] {
    const bus::Interval whole{.to = scenario.duration};
    reports::PlotRecorder recorder{scenario.config.platform,
                                   {whole, std::chrono::milliseconds{10}}};
    const bool passed = sim::run(scenario, {.changes = &recorder}).passed();
    benchmark::DoNotOptimize(recorder.finish(whole));
    return passed;
  });
}

/// SystemC cannot start again, so each run goes on from the last. The first must give our frames.
void under_systemc(benchmark::State& state) {
  const sim::Scenario& scenario = ulc_slalom();
  static SystemcRig peer{scenario};
  static const bool same_frames =
      std::ranges::equal(peer.record_for(scenario.duration), frames_of(scenario),
                         [](const bus::TimedFrame& one, const bus::TimedFrame& other) {
                           return one.time == other.time && one.frame == other.frame;
                         });
  if (!same_frames) {
    state.SkipWithError("the peer's frames are not ours");
    return;
  }
  time_runs(state, scenario, [&scenario] { return peer.run_for(scenario.duration); });
}

BENCHMARK_CAPTURE(untraced, , "fca_wk2/ulc")->Name("run/fca_wk2/ulc");
BENCHMARK(under_systemc)->Name("run/fca_wk2/ulc, under SystemC");
BENCHMARK(with_trace_files)->Name("run/fca_wk2/ulc, with can.log and signals.csv");
BENCHMARK(with_plots)->Name("run/fca_wk2/ulc, with the report's plots");
BENCHMARK_CAPTURE(untraced, , "fca_wk2/angle")->Name("run/fca_wk2/angle");
BENCHMARK_CAPTURE(untraced, , "ford_u6/ulc")->Name("run/ford_u6/ulc");
BENCHMARK_CAPTURE(untraced, , "oscc_v1_2/torque")->Name("run/oscc_v1_2/torque");

}  // namespace
}  // namespace steertwin::benchmarks
