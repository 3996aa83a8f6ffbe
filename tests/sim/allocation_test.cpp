#include <doctest/doctest.h>

#include <cstdlib>
#include <new>

#include "tests/sim/support.hpp"

namespace {

thread_local std::size_t allocations = 0;

}  // namespace

[[gnu::noinline]] void* operator new(std::size_t bytes, const std::nothrow_t& /*tag*/) noexcept {
  ++allocations;
  return std::malloc(bytes);
}

[[gnu::noinline]] void* operator new(std::size_t bytes) {
  if (void* memory = operator new(bytes, std::nothrow)) {
    return memory;
  }
  throw std::bad_alloc{};
}

[[gnu::noinline]] void operator delete(void* memory) noexcept {
  std::free(memory);
}

[[gnu::noinline]] void operator delete(void* memory, std::size_t /*bytes*/) noexcept {
  std::free(memory);
}

namespace steertwin::sim {
namespace {

TEST_CASE("stepping allocates nothing, so memory is flat however long the run") {
  const Scenario scenario = scenario_of(R"("duration": 60, "initial": {"speed_mps": 10},
    "timeline": [
      {"at": 0, "send": "SteeringCommand", "every": "20ms", "jitter": "2ms",
       "signals": {"EN": 1, "SCMD": {"sine": {"amplitude": 40, "frequency_hz": 0.5}}}},
      {"at": 15, "update": "SteeringCommand", "signals": {"SCMD": {"table": [[0, 0], [5, 30]]}}},
      {"at": 25, "set": {"driver.torque_nm": 5}, "over": 1},
      {"at": 27, "set": {"driver.torque_nm": 0}},
      {"at": 32, "frame": "064#00000200"},
      {"at": 35, "fault": "module_hang", "module": "steering", "for": 1},
      {"at": 38, "fault": "frame_corrupt", "probability": 0.02, "for": 1},
      {"at": 40, "send": "UlcCommand", "every": "20ms", "signals": {"PEDALS": 1, "LIN_VEL": 5}},
      {"at": 45, "stop": "SteeringCommand"}],
    "expect": [
      {"from": 20, "always": "abs(steering.angle_deg) < 600"},
      {"whenever": "SteeringReport.OVERRIDE", "within": 0, "eventually": "!SteeringReport.EN"}])");
  std::vector<std::size_t> counts;
  counts.reserve(100);
  const RunResult result =
      run(scenario, {.on_progress = [&counts](Time /*step*/) { counts.push_back(allocations); }});
  CHECK(result.passed());
  REQUIRE(counts.size() > 4);
  CHECK(counts.front() > 0);
  CHECK(counts.back() == counts.front());
}

}  // namespace
}  // namespace steertwin::sim
