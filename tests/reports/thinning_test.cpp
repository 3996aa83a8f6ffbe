#include <doctest/doctest.h>

#include <numeric>
#include <random>
#include <set>

#include "reports/plots/detail.hpp"
#include "reports/plots/peak_keeper.hpp"
#include "reports/plots/plant_steps.hpp"

namespace steertwin::reports {
namespace {

using namespace std::chrono_literals;
using Places = std::set<std::size_t>;

constexpr double kUnknown = std::numeric_limits<double>::quiet_NaN();

/// Those that stay, with a flush after every `stretch` values.
Places kept_of(const std::vector<double>& values, std::size_t stretch) {
  PeakKeeper<std::size_t> keeper;
  Places kept;
  for (std::size_t place = 0; place < values.size(); ++place) {
    keeper.add(values[place], place);
    if ((place + 1) % stretch == 0) {
      keeper.flush([&](std::size_t sample) { kept.insert(sample); });
    }
  }
  return kept;
}

/// The same of one signal of the plant, while the others stand still.
Places sifted_of(const std::vector<double>& values) {
  constexpr std::size_t kSignal = 5;
  PlantSteps steps;
  std::vector<std::size_t> kept;
  const auto keep = [&](std::size_t signal, bus::Time time, double value) {
    const auto place = static_cast<std::size_t>(time.count());
    CHECK((signal == kSignal ? value == values[place] : place == 0));
    if (signal == kSignal) {
      kept.push_back(place);
    }
  };
  for (std::size_t place = 0; place < values.size(); ++place) {
    sim::PlantValues step{};
    step[kSignal] = values[place];
    steps.add(bus::Time{place}, step);
    if (place == 0 || steps.full()) {
      steps.sift(keep);
    }
  }
  steps.sift(keep);
  CHECK(std::ranges::adjacent_find(kept, std::greater_equal{}) == kept.end());
  return {kept.begin(), kept.end()};
}

spec::Check failure_at(bus::Time time) {
  return {.status = spec::Status::failed, .time = time};
}

TEST_CASE("a pulse of one sample keeps both edges, wherever it falls") {
  for (const double height : {1.0, -1.0, kUnknown}) {
    for (std::size_t place = 1; place < 29; ++place) {
      std::vector<double> values(30);
      values[place] = height;
      CAPTURE(place);
      CHECK(kept_of(values, 10) == Places{0, place, place + 1});
    }
  }
}

TEST_CASE("a ramp keeps one sample of each stretch, after its first") {
  CHECK(kept_of({0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11}, 4) == Places{0, 3, 7, 11});
}

TEST_CASE("the extremes of noise stay, and little else") {
  std::mt19937 random{1};  // NOLINT(bugprone-random-generator-seed): the test must repeat
  for (int trial = 0; trial < 200; ++trial) {
    std::vector<double> values(1000);
    std::ranges::generate(values, [&] { return static_cast<double>(random()); });
    const Places kept = kept_of(values, 100);
    const auto [lowest, highest] = std::ranges::minmax_element(values);
    CHECK(kept.contains(static_cast<std::size_t>(lowest - values.begin())));
    CHECK(kept.contains(static_cast<std::size_t>(highest - values.begin())));
    CHECK(kept.size() <= 31);
  }
}

TEST_CASE("a plant's pulse of one step keeps both edges, wherever it falls") {
  for (const double height : {1.0, -1.0}) {
    for (std::size_t place = 1; place < 29; ++place) {
      std::vector<double> values(30);
      values[place] = height;
      CAPTURE(place);
      CHECK(sifted_of(values) == Places{0, place, place + 1});
    }
  }
}

TEST_CASE("a plant's ramp keeps one step in ten, and the one where it ends") {
  std::vector<double> values(35, 23);
  std::iota(values.begin(), values.begin() + 23, 0);
  CHECK(sifted_of(values) == Places{0, 10, 20, 23});
}

TEST_CASE("a plant's noise keeps its range, in at most three steps of each ten") {
  std::mt19937 random{1};  // NOLINT(bugprone-random-generator-seed): the test must repeat
  std::vector<double> values(1001);
  std::ranges::generate(values, [&] { return static_cast<double>(random()); });
  const Places kept = sifted_of(values);
  CHECK(kept.size() <= 301);
  for (auto before = values.begin(); before + 1 != values.end(); before += 10) {
    const auto [lowest, highest] = std::minmax_element(before, before + 11);
    CHECK(kept.contains(static_cast<std::size_t>(lowest - values.begin())));
    CHECK(kept.contains(static_cast<std::size_t>(highest - values.begin())));
  }
}

TEST_CASE("a run of five minutes is kept whole") {
  const Detail detail{{.to = 300s}, 10ms};
  for (const bus::Time time : {0ms, 150'004ms, 300'000ms}) {
    CHECK(detail.stretch_at(time).whole);
  }
  CHECK(detail.stretch_at(150'004ms).end == 150'010ms);
}

TEST_CASE("a long run is whole around its failures and events") {
  const std::array checks{failure_at(1000s)};
  const std::array<bus::Time, 1> events{2000s};
  const Detail detail{{.to = 1h}, 10ms, checks, events};
  for (const bus::Time time : {995s, 1005s, 1999s, 2001s}) {
    CHECK(detail.stretch_at(time).whole);
  }
  for (const bus::Time time : {993s, 1007s, 1997s, 2003s}) {
    CHECK_FALSE(detail.stretch_at(time).whole);
  }
  CHECK(detail.stretch_at(993'900ms).end == 994s);
}

TEST_CASE("a long run is whole where a check first broke") {
  std::array checks{failure_at(1000s)};
  checks[0].first_broken = 77s;
  CHECK(Detail{{.to = 1h}, 10ms, checks}.stretch_at(77s).whole);
}

TEST_CASE("however many events a run has, five minutes stay whole, with its failure among them") {
  std::vector<bus::Time> events;
  for (bus::Time time = 0s; time < 1h; time += 1s) {
    events.push_back(time);
  }
  const std::array checks{failure_at(3500s)};
  const Detail detail{{.to = 1h}, 10ms, checks, events};
  CHECK(std::ranges::count_if(events, [&](auto time) { return detail.stretch_at(time).whole; }) ==
        300);
  CHECK(detail.stretch_at(3500s).whole);
}

}  // namespace
}  // namespace steertwin::reports
