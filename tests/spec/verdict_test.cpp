#include "spec/verdict.hpp"

#include <doctest/doctest.h>

#include <limits>

namespace steertwin::spec {
namespace {

using namespace std::chrono_literals;

TEST_CASE("A verdict is not exercised until it passes or fails") {
  Verdict verdict{Requirement::steer_chime, "It chimes", "ms"};
  CHECK(verdict.check().status == Status::not_exercised);
  CHECK(verdict.check().requirement == "STEER-CHIME");
  CHECK(verdict.check().name == "It chimes");

  verdict.pass(1s);
  CHECK(verdict.check().status == Status::passed);
  CHECK_FALSE(verdict.check().margin.has_value());
}

TEST_CASE("A verdict keeps its smallest finite margin") {
  Verdict verdict{Requirement::steer_rate, "It is slow", "deg/s"};
  verdict.pass(1s, std::numeric_limits<double>::quiet_NaN());
  verdict.pass(2s, std::numeric_limits<double>::infinity());
  CHECK_FALSE(verdict.check().margin.has_value());

  verdict.pass(3s, 5);
  verdict.pass(4s, 2);
  verdict.pass(5s, 3);
  CHECK(verdict.check().margin == 2);
  CHECK(verdict.check().margin_unit == "deg/s");
  CHECK(verdict.check().time == 4s);
}

TEST_CASE("A verdict words its first violation and counts the rest") {
  Verdict verdict{Requirement::steer_rate, "It is slow", "deg/s"};
  int calls = 0;
  const auto describe = [&calls] { return "call " + std::to_string(++calls); };
  verdict.pass(1s, 5);
  verdict.fail(2s, describe);
  CHECK_FALSE(verdict.check().margin.has_value());

  verdict.fail(3s, -4, describe);
  verdict.fail(4s, -1, describe);
  verdict.pass(5s, 1);
  const Check check = verdict.check();
  CHECK(check.status == Status::failed);
  CHECK(check.message == "call 1 (the first of 3 violations)");
  CHECK(check.time == 2s);
  CHECK(check.margin == -4);
}

TEST_CASE("A verdict keeps a bounded number of violations of each basis") {
  Verdict verdict{Requirement::steer_rate, "It is slow"};
  int calls = 0;
  const auto describe = [&calls] { return "call " + std::to_string(++calls); };
  for (int count = 0; count < 1000; ++count) {
    verdict.fail(1s, describe);
  }
  CHECK(calls == Verdict::kKeptViolations);
  verdict.fail({2s, Basis::sequence}, describe);
  CHECK(verdict.check().violations.back().basis == Basis::sequence);
  CHECK(verdict.check().message == "call 1 (the first of 1001 violations)");
}

}  // namespace
}  // namespace steertwin::spec
