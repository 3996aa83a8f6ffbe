#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>
#include <stdexcept>
#include <vector>

#include "sim/kernel/node_clock.hpp"
#include "sim/kernel/random.hpp"
#include "sim/run/parallel.hpp"

namespace steertwin::sim {
namespace {

using namespace std::chrono_literals;

TEST_CASE("the earliest event comes first, and of equals the lowest slot") {
  const auto check_order = [](auto kernel) {
    CHECK_FALSE(kernel.next().pending());
    kernel.schedule(2, 5ms);
    kernel.schedule(1, 5ms);
    kernel.schedule(0, 6ms);
    CHECK(kernel.next().slot() == 1);
    CHECK(kernel.next().time() == 5ms);
    kernel.schedule(1, kNever);
    CHECK(kernel.next().slot() == 2);
    kernel.schedule(2, 7ms);
    CHECK(kernel.next().slot() == 0);
  };
  check_order(EventKernel<3>{});
  check_order(EventKernel<3, 1>{});
  check_order(EventKernel<3, 0, 2>{});
}

TEST_CASE("a clock drifts by its parts per million, and converts back within a nanosecond") {
  const NodeClock clock{100, 1s};
  CHECK(std::chrono::abs(clock.local_time(1s + 10h) - (10h + 3600ms)) <= 1ns);
  CHECK(std::chrono::abs(clock.true_time(clock.local_time(100h)) - 100h) <= 1ns);
}

TEST_CASE("each noise source has its own stream, with the stated distribution") {
  CHECK(Random{1, "a"}.bits() == Random{1, "a"}.bits());
  CHECK(Random{1, "a"}.bits() != Random{1, "b"}.bits());
  CHECK(Random{1, "a"}.bits() != Random{2, "a"}.bits());

  Random random{7, "noise"};
  constexpr int kDraws = 200'000;
  double sum = 0;
  double sum_of_squares = 0;
  double largest = 0;
  for (int draw = 0; draw < kDraws; ++draw) {
    const double value = random.bell();
    sum += value;
    sum_of_squares += value * value;
    largest = std::max(largest, std::abs(value));
  }
  CHECK(std::abs(sum / kDraws) < 0.01);
  CHECK(std::abs(sum_of_squares / kDraws - 1) < 0.01);
  CHECK(largest <= Random::kBellBound);
}

TEST_CASE("parallel work is reported in order, and an exception comes out") {
  std::vector<std::size_t> done;
  ParallelWork work{.count = 50,
                    .work = [](std::size_t /*index*/) {},
                    .on_done = [&done](std::size_t index) { done.push_back(index); },
                    .on_waiting = [] {}};
  run_in_parallel(work, 4);
  CHECK(done.size() == 50);
  CHECK(std::ranges::is_sorted(done));

  work.work = [](std::size_t index) {
    if (index == 7) {
      throw std::runtime_error{"disk full"};
    }
  };
  CHECK_THROWS_WITH(run_in_parallel(work, 4), "disk full");
}

}  // namespace
}  // namespace steertwin::sim
