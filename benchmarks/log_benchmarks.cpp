#include <benchmark/benchmark.h>

#include <string>

#include "bus/frame_text.hpp"
#include "bus/log/input/byte_stream.hpp"
#include "bus/log/log_reader.hpp"

namespace steertwin::bus {
namespace {

using namespace std::chrono_literals;

constexpr std::int64_t kFrames = 1'000'000;

/// Frames of 8 bytes on two channels, with stamps since 1970.
std::string candump_log() {
  std::string log;
  TimedFrame timed{.time = 1'709'648'130s, .frame = {.dlc = kMaxDataBytes}};
  for (std::int64_t index = 0; index < kFrames; ++index) {
    timed.time += 257us;
    // A linear congruential generator, so that no branch can learn the digits.
    timed.frame.payload = timed.frame.payload * 6'364'136'223'846'793'005U + 1;
    timed.frame.id = static_cast<std::uint32_t>(timed.frame.payload >> 53U);
    append_candump_line(log, timed, index % 3 == 0 ? "can1" : "can0");
  }
  return log;
}

/// From memory, so that no disk is measured.
void read_candump(benchmark::State& state) {
  const std::string log = candump_log();
  for ([[maybe_unused]] const auto iteration : state) {
    LogReader reader{"log", memory_source(log)};
    std::int64_t frames = 0;
    while (const std::optional<LogRecord> record = reader.next()) {
      benchmark::DoNotOptimize(record->timed);
      ++frames;
    }
    if (frames != kFrames) {
      state.SkipWithError("frames were lost");
      break;
    }
  }
  state.SetItemsProcessed(state.iterations() * kFrames);
}

BENCHMARK(read_candump)->Name("part/line read of a candump log");

}  // namespace
}  // namespace steertwin::bus
