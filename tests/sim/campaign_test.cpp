#include <doctest/doctest.h>
#include <fmt/format.h>

#include <atomic>
#include <thread>

#include "sim/campaign/row_stream.hpp"
#include "sim/explore/generator.hpp"
#include "sim/explore/shrinker.hpp"
#include "sim/input/json_fields.hpp"
#include "sim/input/json_writer.hpp"
#include "sim/scenario/scenario_reader.hpp"

namespace steertwin::sim {
namespace {

TEST_CASE("shards cover every case once, whatever their number") {
  for (const std::size_t count : {1U, 2U, 7U, 100U, 101U}) {
    Description description{.cases = 101};
    std::uint64_t next = 0;
    for (std::size_t index = 1; index <= count; ++index) {
      description.shard = {.index = index, .count = count};
      CHECK(description.range().first == next);
      CHECK(description.range().size() >= 101 / count);
      next = description.range().end;
    }
    CHECK(next == 101);
  }
}

TEST_CASE("rows come in order, and few are held while an early one is slow") {
  constexpr CaseRange kRange{.first = 10, .end = 40'010};
  std::atomic<std::uint64_t> begun{0};
  std::atomic<int> empty_batches{0};
  std::uint64_t begun_while_waiting = 0;
  const auto row_of = [&](std::uint64_t index) {
    ++begun;
    if (index == kRange.first) {
      while (empty_batches < 5) {
        std::this_thread::yield();
      }
      begun_while_waiting = begun;
    }
    return fmt::format("{}\n", index);
  };
  std::string rows;
  stream_rows(kRange, 3, row_of, [&](std::string_view more, std::uint64_t count) {
    rows += more;
    empty_batches += count == 0 ? 1 : 0;
  });

  std::string expected;
  for (std::uint64_t index = kRange.first; index < kRange.end; ++index) {
    expected += fmt::format("{}\n", index);
  }
  CHECK((rows == expected));
  CHECK(begun_while_waiting <= 3 * 4096);
}

TEST_CASE("an exception of a worker, or of the sink, ends the stream") {
  constexpr CaseRange kEndless{.first = 0, .end = std::uint64_t{1} << 60U};
  const auto sound_row = [](std::uint64_t) { return std::string{}; };
  const auto failing_row = [](std::uint64_t index) {
    return index == 9000 ? throw InputError{"row"} : std::string{};
  };
  CHECK_THROWS_WITH(stream_rows(kEndless, 2, failing_row, [](auto...) {}), "row");
  CHECK_THROWS_WITH(stream_rows(kEndless, 2, sound_row, [](auto...) { throw InputError{"sink"}; }),
                    "sink");
}

TEST_CASE("every random scenario can be read, and the same seed gives the same one") {
  for (const bus::Platform platform : bus::kPlatforms) {
    for (std::uint64_t seed = 0; seed < 100; ++seed) {
      CAPTURE(seed);
      const Json document = explore::random_scenario(platform, seed, {});
      CHECK(read_scenario(JsonDocument{document}, {}).front().notes.empty());
      CHECK(text_of(document) == text_of(explore::random_scenario(platform, seed, {})));
    }
  }
}

/// Fails once a stream has asked for an angle past 100 degrees.
std::optional<Time> time_of_large_angle(const Json& document) {
  try {
    const Scenario scenario = read_scenario(JsonDocument{document}, {}).front();
    for (const Json& action : find_member(document, "timeline")->children) {
      const Json* const signals = find_member(action, "signals");
      const Json* const angle = signals != nullptr ? find_member(*signals, "SCMD") : nullptr;
      const Time at = as_time(*find_member(action, "at"));
      if (angle != nullptr && angle->number > 100 && at < scenario.duration) {
        return at;
      }
    }
    return std::nullopt;
  } catch (const InputError&) {
    return std::nullopt;
  }
}

TEST_CASE("shrinking leaves only what the failure needs, at once and in round numbers") {
  const JsonDocument found{"", R"({
    "version": 1, "platforms": ["fca_wk2"], "duration": 30, "seed": 9,
    "initial": {"speed_mps": 12.3},
    "timeline": [
      {"at": 1.234, "send": "SteeringCommand", "every": 0.02, "signals": {"EN": 1, "SCMD": 5}},
      {"at": 3.1, "set": {"driver.torque_nm": 2}},
      {"at": 7.77, "update": "SteeringCommand", "signals": {"SCMD": 123.456, "QUIET": 1}},
      {"at": 20, "stop": "SteeringCommand"}]})"};
  CHECK(text_of(explore::shrink(found.root(), time_of_large_angle)) ==
        R"({"version": 1, "platforms": ["fca_wk2"], "duration": 0.1, "timeline": [)"
        R"({"at": 0, "send": "SteeringCommand", "signals": {"SCMD": 120}}]})");
}

}  // namespace
}  // namespace steertwin::sim
