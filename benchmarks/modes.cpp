#include "benchmarks/modes.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>

#include "sim/run/plan.hpp"
#include "sim/run/runner.hpp"

namespace steertwin::benchmarks {

std::vector<Mode> all_modes() {
  sim::Selection selection;
  selection.paths = {STEERTWIN_BENCHMARK_DIR "/modes"};
  std::vector<Mode> modes;
  for (const sim::PlannedRun& planned : sim::plan_runs(selection, {})) {
    if (!planned.scenario) {
      throw std::runtime_error{planned.error};
    }
    const std::string file = std::filesystem::path{planned.path}.filename();
    modes.push_back({fmt::format("{}/{}", bus::name_of(planned.scenario->config.platform),
                                 file.substr(0, file.find('.'))),
                     *planned.scenario});
  }
  std::ranges::sort(modes, {}, &Mode::name);
  return modes;
}

const sim::Scenario& ulc_slalom() {
  static const std::vector<Mode> modes = all_modes();
  return std::ranges::find(modes, "fca_wk2/ulc", &Mode::name)->scenario;
}

std::vector<bus::TimedFrame> frames_of(const sim::Scenario& scenario) {
  std::vector<bus::TimedFrame> frames;
  const auto keep = [&frames](const bus::CanBus::Delivery& delivery) {
    frames.push_back(delivery.timed);
  };
  std::ignore = sim::run(scenario, {.on_delivery = keep});
  return frames;
}

}  // namespace steertwin::benchmarks
