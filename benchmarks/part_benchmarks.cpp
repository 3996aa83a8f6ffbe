// The parts of a run, each alone. An item is a step, a frame or an event.

#include <benchmark/benchmark.h>

#include <cmath>

#include "benchmarks/modes.hpp"
#include "bus/wire.hpp"
#include "sim/rig/referee.hpp"

namespace steertwin::benchmarks {
namespace {

using namespace std::chrono_literals;

const std::vector<bus::TimedFrame>& slalom_frames() {
  static const std::vector<bus::TimedFrame> frames = frames_of(ulc_slalom());
  return frames;
}

/// Code that never changes, to show how far the machine's own speed differs between two results.
void reference(benchmark::State& state) {
  std::array<sim::Random, 8> streams{
      {{1, ""}, {2, ""}, {3, ""}, {4, ""}, {5, ""}, {6, ""}, {7, ""}, {8, ""}}};
  for ([[maybe_unused]] const auto iteration : state) {
    for (sim::Random& stream : streams) {
      benchmark::DoNotOptimize(stream.bits());
    }
  }
  state.SetItemsProcessed(state.iterations());
}

void plant_step(benchmark::State& state) {
  const models::Plant plant{ulc_slalom().config.plant, bus::to_seconds(sim::kPlantStep)};
  models::Plant::State car = plant.initial_state(15, 0);
  models::Plant::Inputs inputs;
  std::int64_t steps = 0;
  for ([[maybe_unused]] const auto iteration : state) {
    inputs.driver.torque_nm = ++steps % 2048 < 1024 ? 1.5 : -1.5;
    plant.step(car, inputs);
    benchmark::DoNotOptimize(car);
  }
  state.SetItemsProcessed(steps);
}

void frame_length(benchmark::State& state) {
  for ([[maybe_unused]] const auto iteration : state) {
    for (const bus::TimedFrame& timed : slalom_frames()) {
      benchmark::DoNotOptimize(bus::frame_bits(timed.frame));
    }
  }
  state.SetItemsProcessed(state.iterations() * std::ssize(slalom_frames()));
}

/// From its queueing to its delivery, with a rival in each arbitration.
void frame_on_the_bus(benchmark::State& state) {
  bus::CanBus wire;
  const std::array nodes{wire.attach(4), wire.attach(4)};
  const std::vector<bus::TimedFrame>& frames = slalom_frames();
  bus::Time now{};
  for ([[maybe_unused]] const auto iteration : state) {
    for (std::size_t index = 0; index < frames.size(); ++index) {
      wire.submit(nodes[frames[index].frame.id % 2], frames[index].frame, now);
      while (index % 2 == 1 && wire.next_event() != bus::kNever) {
        now = wire.next_event();
        benchmark::DoNotOptimize(wire.advance());
      }
    }
  }
  state.SetItemsProcessed(state.iterations() * std::ssize(frames));
}

/// With the rig's slots, at about their own periods.
void kernel_event(benchmark::State& state) {
  constexpr std::array<bus::Time, 8> kPeriods{20ms, 1ms, 1'000'030ns, 9ms, 11ms, 25ms, 1s, 1300us};
  sim::EventKernel<kPeriods.size(), 1, 2, 7> kernel;
  for (std::size_t slot = 0; slot < kPeriods.size(); ++slot) {
    kernel.schedule(slot, 0ms);
  }
  for ([[maybe_unused]] const auto iteration : state) {
    const auto event = kernel.next();
    kernel.schedule(event.slot(), event.time() + kPeriods[event.slot()]);
    benchmark::DoNotOptimize(kernel);
  }
  state.SetItemsProcessed(state.iterations());
}

void frame_through_the_monitors(benchmark::State& state) {
  const sim::RigConfig& config = ulc_slalom().config;
  for ([[maybe_unused]] const auto iteration : state) {
    spec::Judge judge{config.platform, sim::settings_of(config.firmware), {}};
    for (const bus::TimedFrame& timed : slalom_frames()) {
      judge.observe(timed);
    }
    benchmark::DoNotOptimize(judge);
  }
  state.SetItemsProcessed(state.iterations() * std::ssize(slalom_frames()));
}

BENCHMARK(reference);
BENCHMARK(plant_step)->Name("part/plant step");
BENCHMARK(frame_length)->Name("part/stuffed length of a frame");
BENCHMARK(frame_on_the_bus)->Name("part/frame across the bus");
BENCHMARK(kernel_event)->Name("part/event of the kernel");
BENCHMARK(frame_through_the_monitors)->Name("part/frame through the monitors");

}  // namespace
}  // namespace steertwin::benchmarks
