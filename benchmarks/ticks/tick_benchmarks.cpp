#include "benchmarks/ticks/tick_benchmarks.hpp"

#include <benchmark/benchmark.h>

#include <algorithm>
#include <chrono>
#include <iostream>

#include "benchmarks/modes.hpp"
#include "benchmarks/ticks/tape.hpp"

namespace steertwin::benchmarks {
namespace {

using Clock = std::chrono::steady_clock;

/// Each call's least time over several passes. The calls repeat, and the system's interruptions do
/// not.
template <typename Calls, typename Start>
std::vector<double> own_times_ns(const Calls& calls, const Start& start) {
  constexpr int kPasses = 7;
  std::vector<double> times_ns(calls.size(), HUGE_VAL);
  for (int pass = 0; pass < kPasses; ++pass) {
    auto make = start();
    for (std::size_t index = 0; index < calls.size(); ++index) {
      const Clock::time_point before = Clock::now();
      make(calls[index]);
      const std::chrono::duration<double, std::nano> taken = Clock::now() - before;
      times_ns[index] = std::min(times_ns[index], taken.count());
    }
  }
  std::ranges::sort(times_ns);
  return times_ns;
}

/// `start()` is a power-up, and gives the function that makes one call.
template <typename Calls, typename Start>
void time_calls(benchmark::State& state, const Calls& calls, const Start& start) {
  for ([[maybe_unused]] const auto iteration : state) {
    auto make = start();
    for (const auto& call : calls) {
      make(call);
    }
  }
  state.SetItemsProcessed(state.iterations() * std::ssize(calls));

  const double clock_ns =
      own_times_ns(calls, [] { return [](const auto& /*call*/) {}; })[calls.size() / 2];
  const std::vector<double> times_ns = own_times_ns(calls, start);
  state.counters["p99.9_ns"] = times_ns[calls.size() * 999 / 1000] - clock_ns;
  state.counters["worst_ns"] = times_ns.back() - clock_ns;
}

template <typename Calls, typename Start>
void add(const std::string& name, const std::shared_ptr<const Tape>& tape, const Calls& calls,
         const Start& start) {
  if (!calls.empty()) {
    // NOLINTNEXTLINE(clang-analyzer-cplusplus.NewDeleteLeaks): the library keeps it
    benchmark::RegisterBenchmark(name.c_str(), [tape, &calls, start](benchmark::State& state) {
      time_calls(state, calls, start);
    })->Unit(benchmark::kMillisecond);
  }
}

void add_mode(const Mode& mode) {
  const auto tape = std::make_shared<const Tape>(mode.scenario);
  const sim::RigConfig& config = mode.scenario.config;
  add("tick/" + mode.name, tape, tape->ticks(), [tape] {
    return
        [module = tape->power_up()](const firmware::ModuleInputs& inputs) { module->tick(inputs); };
  });
  add("servo/" + mode.name, tape, tape->servo_calls(),
      [tuning = config.firmware.steering.wheel.servo] {
        return [servo = firmware::AngleServo{tuning}](const mcu::ServoCall& call) mutable {
          benchmark::DoNotOptimize(call.make_on(servo));
        };
      });
  add("servo/" + mode.name, tape, tape->controller_calls(), [factory = config.controller] {
    return [controller = factory()](const sim::Controller::Inputs& inputs) {
      controller->step(inputs);
    };
  });
}

}  // namespace

void register_tick_benchmarks(const cli::SimulationArguments& arguments) {
  const cli::Libraries libraries{arguments};
  for (Mode& mode : all_modes()) {
    try {
      libraries.install_in(mode.scenario);
      add_mode(mode);
    } catch (const std::runtime_error& error) {
      std::cerr << "note: left out " << mode.name << ": " << error.what() << '\n';
    }
  }
}

}  // namespace steertwin::benchmarks
