#include <doctest/doctest.h>

#include "sim/library/firmware_library.hpp"
#include "sim/rig/rig.hpp"
#include "tests/sim/support.hpp"

namespace steertwin::sim {
namespace {

using namespace std::chrono_literals;

TEST_CASE("a copy of a rig clones a library's firmware, and outlives the original") {
  Scenario scenario = scenario_of(R"("duration": 1, "initial": {"speed_mps": 10}, "timeline": [
      {"at": 0, "send": "SteeringCommand", "every": "20ms", "signals": {"EN": 1, "SCMD": 30}}])");
  const std::uint64_t built_in_digest = run(scenario).digest;
  FirmwareLibrary{CORE_LIBRARY}.install_in(scenario);

  auto original = std::make_unique<Rig>(scenario.config, scenario.initial, scenario.seed);
  original->apply(scenario.timeline.at(0).action, 0s);
  original->advance_until(100ms, 0);
  Rig copy = *original;
  original->advance_until(200ms, 0);
  original.reset();
  copy.advance_until(1s, 0);
  CHECK(copy.digest() == built_in_digest);
  CHECK(copy.events().entries().size() == 1);
}

TEST_CASE("firmware without a clone call cannot be copied") {
  const LibraryFirmware sketch{SharedLibrary{SKETCH_LIBRARY}, bus::Platform::oscc_v1_1};
  CHECK_THROWS_WITH_AS(std::ignore = sketch.clone(), doctest::Contains{"steertwin_firmware_clone"},
                       FirmwareError);
}

}  // namespace
}  // namespace steertwin::sim
