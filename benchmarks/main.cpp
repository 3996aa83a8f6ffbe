// Takes Google Benchmark's options, and --controller LIB or --firmware LIB.

#include <benchmark/benchmark.h>

#include <iostream>
#include <span>

#include "benchmarks/ticks/tick_benchmarks.hpp"

namespace steertwin::benchmarks {
namespace {

cli::SimulationArguments libraries_in(std::span<char*> words) {
  cli::SimulationArguments arguments;
  for (; !words.empty(); words = words.subspan(2)) {
    const std::string option = words.front();
    if (words.size() < 2 || (option != "--controller" && option != "--firmware")) {
      throw std::invalid_argument{"unknown option, or one with no value: " + option};
    }
    (option == "--firmware" ? arguments.firmware : arguments.controller) = words[1];
  }
  return arguments;
}

}  // namespace
}  // namespace steertwin::benchmarks

// SystemC has the `main`, and calls this.
extern "C" [[gnu::visibility("default")]] int sc_main(int count, char** words) {
  using namespace steertwin::benchmarks;
  try {
    benchmark::Initialize(&count, words);
    register_tick_benchmarks(
        libraries_in(std::span{words, static_cast<std::size_t>(count)}.subspan(1)));
    return benchmark::RunSpecifiedBenchmarks() > 0 ? 0 : 2;
  } catch (const std::exception& error) {
    std::cerr << "error: " << error.what() << '\n';
    return 2;
  }
}
