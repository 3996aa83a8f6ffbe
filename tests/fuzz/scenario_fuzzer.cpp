#include <algorithm>
#include <cmath>

#include "sim/input/input_error.hpp"
#include "sim/input/text_file.hpp"
#include "sim/run/runner.hpp"
#include "sim/scenario/scenario_reader.hpp"
#include "tests/fuzz/require.hpp"

// Any bytes are either refused with an InputError, or give scenarios that the rig can run.
namespace steertwin::sim {
namespace {

using tests::require;

std::vector<Scenario> read(std::string bytes) {
  try {
    return read_scenario("fuzz.json", decode_text(std::move(bytes)), {});
  } catch (const InputError&) {
    return {};
  }
}

/// Squeezes the timeline into a few ticks, so that each action is applied at little cost.
void run_briefly(Scenario scenario) {
  constexpr Time kLongest = std::chrono::milliseconds{8};
  scenario.duration = std::min(scenario.duration, kLongest);
  for (TimedAction& timed : scenario.timeline) {
    timed.time = std::min(timed.time, kLongest / 2);
  }
  for (const spec::Check& check : run(scenario).checks) {
    require(std::isfinite(check.margin.value_or(0)), "a margin is finite");
  }
}

void check(std::string bytes) {
  const std::vector<Scenario> scenarios = read(std::move(bytes));
  for (const Scenario& scenario : scenarios) {
    require(scenario.duration > Time::zero(), "a run takes time");
    require(std::ranges::is_sorted(scenario.timeline, {}, &TimedAction::time),
            "the timeline is in order");
    run_briefly(scenario);
  }
}

}  // namespace
}  // namespace steertwin::sim

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer's name
extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size) {
  steertwin::sim::check({data, size});
  return 0;
}
