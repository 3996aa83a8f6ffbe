#include <doctest/doctest.h>
#include <fmt/format.h>

#include <cmath>
#include <limits>

#include "tests/sim/support.hpp"

namespace steertwin::sim {
namespace {

using namespace std::chrono_literals;
using doctest::Approx;
using spec::Status;

constexpr double kUnknown = std::numeric_limits<double>::quiet_NaN();

Condition::Outcome evaluate(std::string_view text, double a = 0, double b = 0) {
  const Condition condition = parse_condition(text, {"a", "b"});
  std::vector<double> values;
  for (const std::size_t signal : condition.signals()) {
    values.push_back(signal == 0 ? a : b);
  }
  return condition.evaluate(values);
}

TEST_CASE("operators bind as in arithmetic and logic") {
  for (const auto* text :
       {"1 + 2 * 3 == 7", "10 - 4 - 3 == 3", "12 / 2 / 3 == 2", "-(1 - 3) * -2 == -4",
        "1e3 == 1000", "1 || 0 && 0", "not 1 == 2", "!(1 and 0)",
        "min(2, 3) + max(2, 3) == abs(-5)", "2 >= 2", "TRUE Or false", ".5 != 5"}) {
    CAPTURE(text);
    CHECK(evaluate(text).holds);
  }
  CHECK_FALSE(evaluate("2 > 2").holds);
}

TEST_CASE("the margin is that of the comparison that decides") {
  CHECK(evaluate("a < 5", 3).margin == 2);
  CHECK(evaluate("a > 5", 3).margin == -2);
  CHECK(evaluate("a < 5 && b < 1", 3, 0.5).margin == 0.5);
  CHECK(evaluate("a < 5 || b < 1", 3, 0.5).margin == 2);
  CHECK(evaluate("!(a < 5)", 3).margin == -2);
  CHECK(evaluate("b == 1 && a < 5", 3, 1).margin == 2);
  CHECK(std::isinf(evaluate("b == 1 && a < 5", 3, 0).margin));
}

TEST_CASE("an unknown value fails any comparison") {
  for (const auto* text : {"a < 1", "a >= 1", "a == a", "a != 1", "a", "min(0, a) < 1",
                           "max(a, 0) < 1", "0 / 0 < b"}) {
    CAPTURE(text);
    CHECK_FALSE(evaluate(text, kUnknown).holds);
  }
}

TEST_CASE("an infinity is not unknown, and equals itself") {
  CHECK(evaluate("1 / a >= 2 / a").holds);
  CHECK(evaluate("1 / a == 2 / a").holds);
  CHECK(evaluate("1 / a < 2 / a").margin == 0);
}

/// driver.grip makes two triangles: up to 1 at 1 s, and up to 0.8 at 3 s. The run ends at 4 s.
spec::Check verdict_on(std::string_view expectation) {
  const Scenario scenario = scenario_of(fmt::format(R"("duration": 4, "timeline": [
    {{"set": {{"driver.grip": {{"table": [[0, 0], [1, 1], [2, 0], [3, 0.8], [4, 0]]}}}}}},
    {{"at": 2, "frame": "064#0A00"}}], "expect": [{}])",
                                                    expectation));
  return run(scenario).checks.at(0);
}

TEST_CASE("always and never report their worst moment") {
  const spec::Check passed = verdict_on(R"({"from": 2, "always": "driver.grip < 0.9"})");
  CHECK(passed.status == Status::passed);
  CHECK(passed.time == 3s);
  CHECK(*passed.margin == Approx(0.1));

  const spec::Check failed = verdict_on(R"({"never": "driver.grip > 0.75"})");
  CHECK(failed.status == Status::failed);
  CHECK(failed.time == 1s);
  CHECK(*failed.margin == Approx(-0.25));
  CHECK(failed.message == "driver.grip = 1; first broken at 0.751000 s");
}

TEST_CASE("eventually reports when it first held, or how near it came") {
  const spec::Check passed = verdict_on(R"({"eventually": "driver.grip >= 0.5"})");
  CHECK(passed.status == Status::passed);
  CHECK(passed.time == 500ms);
  const spec::Check failed = verdict_on(R"({"from": 2, "eventually": "driver.grip > 0.9"})");
  CHECK(failed.status == Status::failed);
  CHECK(failed.time == 3s);
  CHECK(*failed.margin == Approx(-0.1));
}

TEST_CASE("windows include both ends") {
  CHECK(verdict_on(R"({"to": 1, "never": "driver.grip == 1"})").status == Status::failed);
  CHECK(verdict_on(R"({"from": 1, "never": "driver.grip == 1"})").status == Status::failed);
  CHECK(verdict_on(R"({"to": 0.999, "never": "driver.grip == 1"})").status == Status::passed);
  CHECK(verdict_on(R"({"from": 1.001, "never": "driver.grip == 1"})").status == Status::passed);
  CHECK(verdict_on(R"({"at": 4, "that": "driver.grip == 0"})").status == Status::passed);
}

TEST_CASE("a bus signal holds from the end of its frame, and a yes or no has no margin") {
  const spec::Check check = verdict_on(R"({"always": "SteeringCommand.SCMD == 1"})");
  CHECK(check.status == Status::passed);
  CHECK(*check.time > 2s + 100us);
  CHECK_FALSE(check.margin.has_value());
  CHECK(verdict_on(R"({"at": 3.5, "that": "SteeringCommand.SCMD < 3"})").margin_unit == "deg");
}

TEST_CASE("whenever fires on each rise, and reports its slowest response") {
  const auto within = [](std::string_view span) {
    return verdict_on(fmt::format(
        R"({{"whenever": "driver.grip >= 0.25", "within": "{}", "eventually": "driver.grip > 0.7505"}})",
        span));
  };
  // The second triangle is the slower: 2.313 s to 2.939 s.
  CHECK(within("626ms").status == Status::passed);
  CHECK(within("626ms").margin == 0);
  CHECK(within("625ms").status == Status::failed);
  CHECK(within("625ms").margin == -1);
}

TEST_CASE("an obligation that is open when the run ends fails") {
  const spec::Check check = verdict_on(
      R"({"whenever": "driver.grip > 0.5", "within": 10, "eventually": "driver.grip > 0.9"})");
  CHECK(check.status == Status::failed);
  CHECK(check.message.starts_with("the trigger at 2.626000 s had no response"));
}

TEST_CASE("one that could not have failed fails, and says why") {
  const std::vector<std::pair<std::string_view, std::string_view>> cases{
      {R"({"whenever": "driver.grip > 2", "within": 1, "eventually": "driver.grip > 0"})",
       "trigger"},
      {R"({"from": 3, "whenever": "driver.grip > 0.5", "within": 1, "eventually": "time_s > 0"})",
       "trigger"},
      {R"({"never": "SteeringCommand.EN == 1"})", "SteeringCommand.EN"},
      {R"({"to": 1, "never": "SteeringCommand.SCMD > 5"})", "SteeringCommand.SCMD"},
      {R"({"from": 4.001, "always": "driver.grip < 2"})", "outside the run"},
      {R"({"always": "1 < 2"})", "no signal"}};
  for (const auto& [expectation, reason] : cases) {
    const spec::Check check = verdict_on(expectation);
    INFO(check.message);
    CHECK(check.status == Status::failed);
    CHECK(check.message.find(reason) != std::string::npos);
  }
}

}  // namespace
}  // namespace steertwin::sim
