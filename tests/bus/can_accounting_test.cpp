#include <doctest/doctest.h>

#include <algorithm>
#include <random>

#include "tests/bus/bench.hpp"

namespace steertwin::bus {
namespace {

using namespace std::chrono_literals;

bool balances(const Statistics& counts) {
  return counts.frames_pending <= counts.frames_offered &&
         counts.frames_offered == counts.frames_delivered + counts.frames_dropped_by_fault +
                                      counts.frames_lost_to_full_queue +
                                      counts.frames_discarded_at_power_off + counts.frames_pending;
}

/// Does anything to a bus, at times that often coincide with its own events.
class RandomRun : public Bench {
 public:
  explicit RandomRun(std::uint64_t seed)
      : Bench{NodeOptions{.auto_recovery = seed % 2 == 0}}, random_{seed} {}

  void act() {
    const Time later = now + below(200) * 1us;
    run_to(below(4) == 0 ? std::min(later, bus.next_event()) : later);
    const NodeId node = below(3U);
    const int choice = below(100);
    if (choice < 2) {
      bus.set_powered(node, below(4) != 0, now);
    } else if (choice < 5) {
      bus.set_connected(node, below(4) != 0, now);
    } else if (choice < 6) {
      const auto frame = below(3) == 0 ? std::optional{any_frame()} : std::nullopt;
      bus.set_babbling(node, frame, below(2) * 300us, now);
    } else if (choice < 8) {
      bus.begin_fault(below(3U), any_fault());
    } else if (choice < 10) {
      bus.end_fault(below(3U));
    } else if (choice < 50) {
      bus.submit(node, any_frame(), now);
    }
  }

  /// Leaves out what may tell a lazy arbitration from an eager one: event times and corruption.
  void act_on_the_clock() {
    run_to(now + below(4) * below(80) * kBitTime);
    const NodeId node = below(3U);
    if (below(200) == 0) {
      bus.set_powered(node, below(4) != 0, now);
    } else {
      bus.submit(node, {.id = below(200U), .dlc = 2, .payload = below(2U)}, now);
    }
  }

  /// Ends every fault, and lets the bus drain.
  void mend() {
    for (const NodeId node : {first, second, third}) {
      bus.end_fault(node);
      bus.set_babbling(node, std::nullopt, 0s, now);
      bus.set_connected(node, true, now);
      bus.set_powered(node, true, now);
    }
    run_to(now + 1s);
    if (bus.status(first).state == ErrorState::bus_off) {
      bus.set_powered(first, false, now);
    }
  }

 private:
  template <typename Integer>
  Integer below(Integer limit) {
    return static_cast<Integer>(random_() % static_cast<std::uint64_t>(limit));
  }

  Frame any_frame() {
    return {.id = below(4U),
            .extended = below(8) == 0,
            .dlc = static_cast<std::uint8_t>(1 + below(2)),
            .payload = below(2U)};
  }

  FrameFault any_fault() {
    return {.kind = static_cast<FrameFault::Kind>(below(4)),
            .probability = below(2) == 0 ? 1 : 0.3,
            .delay = below(2000) * 1us,
            .seed = random_()};
  }

  std::mt19937_64 random_;
};

TEST_CASE("whatever happens, every frame is accounted for and time never runs backwards") {
  for (std::uint64_t seed = 0; seed < 20; ++seed) {
    CAPTURE(seed);
    RandomRun run{seed};
    Statistics total;
    for (int action = 0; action < 3000; ++action) {
      run.act();
      total = run.bus.statistics();
      REQUIRE(run.bus.next_event() >= run.now);
      REQUIRE(balances(total));
      REQUIRE(total.frames_delivered == run.delivered.size() + total.frames_merged);
      REQUIRE(total.busy <= run.now + kIntermissionBits * kBitTime);
    }
    run.mend();
    total = run.bus.statistics();
    CHECK(total.frames_pending == 0);
    CHECK(run.bus.next_event() == kNever);
    CHECK(total.error_frames > 0);

    Time free_at{};
    for (const CanBus::Delivery& delivery : run.delivered) {
      const Time start = delivery.timed.time - frame_bits(delivery.timed.frame) * kBitTime;
      REQUIRE(start >= std::max(free_at, delivery.queued_at));
      free_at = delivery.timed.time + kIntermissionBits * kBitTime;
    }

    Statistics sum;
    for (const IdStatistics& row : run.bus.statistics_by_id()) {
      CHECK(balances(row));
      sum.frames_offered += row.frames_offered;
      sum.error_frames += row.error_frames;
      sum.busy += row.busy;
    }
    CHECK(sum.frames_offered == total.frames_offered);
    CHECK(sum.error_frames == total.error_frames);
    CHECK(sum.busy == total.busy);
  }
}

TEST_CASE("frames that skip the arbitration event end just when they would with it") {
  RandomRun lazy{2};
  RandomRun eager{2};
  eager.bus.begin_fault(99, {.kind = FrameFault::Kind::corrupt, .probability = 0});
  for (int action = 0; action < 20'000; ++action) {
    lazy.act_on_the_clock();
    eager.act_on_the_clock();
    REQUIRE(lazy.bus.status(lazy.first) == eager.bus.status(eager.first));
  }
  CHECK(lazy.delivered.size() > 2000);
  CHECK(lazy.bus.statistics().error_frames > 0);
  CHECK(std::ranges::equal(lazy.delivered, eager.delivered, [](const auto& one, const auto& other) {
    return one.timed.time == other.timed.time && one.timed.frame == other.timed.frame &&
           one.receivers == other.receivers;
  }));
}

TEST_CASE_FIXTURE(Bench, "each id has its own counts, time on the wire and worst latency") {
  send(first, kSample);
  send(first, kSample);
  run_to(1ms);
  send(first, "00000222#");
  send(first, "001#");
  const auto rows = bus.statistics_by_id();
  REQUIRE(rows.size() == 3);
  CHECK(rows[0].id == 1);
  CHECK(rows[0].frames_pending == 1);
  CHECK(rows[1].id == 0x222);
  CHECK(rows[1].frames_delivered == 2);
  CHECK(rows[1].busy == 360us);
  CHECK(rows[1].worst_latency == 354us);
  CHECK(rows[2].extended);
}

TEST_CASE_FIXTURE(Bench, "a flood of extended ids is lumped, and leaves room for standard ones") {
  for (std::uint32_t id = 0; id < 5000; ++id) {
    bus.submit(first, {.id = id * 977, .extended = true}, now);
  }
  send(second, kSample);
  const auto rows = bus.statistics_by_id();
  REQUIRE(rows.size() == Ledger::kMaxExtendedIds + 2);
  CHECK(rows.front().id == 0x222);
  CHECK(std::ranges::count(rows, true, &IdStatistics::overflow) == 1);
  CHECK(rows.back().overflow);
  CHECK(rows.back().frames_offered == 5000 - Ledger::kMaxExtendedIds);
}

}  // namespace
}  // namespace steertwin::bus
