#include <benchmark/benchmark.h>

#include "reports/campaign/cases/case_rows.hpp"
#include "sim/run/runner.hpp"
#include "sim/sweep/sweep_reader.hpp"

namespace steertwin::sim {
namespace {

std::unique_ptr<Sweep> shipped(const std::string& name) {
  return read_sweep({.campaign_path = STEERTWIN_BENCHMARK_DIR "/../scenarios/campaigns/" + name +
                                      ".campaign.json"});
}

/// All that comes before a case's first step: its values, its scenario, the rig and the judges.
void case_set_up(benchmark::State& state, const char* name) {
  const std::unique_ptr<Sweep> sweep = shipped(name);
  std::uint64_t index = 0;
  for ([[maybe_unused]] const auto iteration : state) {
    Case each{.index = index++ % sweep->description().cases};
    const Scenario scenario = sweep->set_up(each);
    Run run{scenario, {}};
    benchmark::DoNotOptimize(run);
  }
  state.SetItemsProcessed(state.iterations());
}

/// A case from its index to its row, for scale.
void whole_case(benchmark::State& state, const char* name) {
  const std::unique_ptr<Sweep> sweep = shipped(name);
  std::uint64_t index = 0;
  for ([[maybe_unused]] const auto iteration : state) {
    const Case each = sweep->run_case(index++ % sweep->description().cases);
    benchmark::DoNotOptimize(reports::row_of(each, sweep->description()));
  }
  state.SetItemsProcessed(state.iterations());
}

BENCHMARK_CAPTURE(case_set_up, , "override-threshold")
    ->Name("part/set-up of a case of override-threshold");
BENCHMARK_CAPTURE(whole_case, , "override-threshold")
    ->Name("part/whole case of override-threshold");

}  // namespace
}  // namespace steertwin::sim
