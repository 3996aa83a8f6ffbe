// Runs the judge against a small model of the rules, on a real bus, under a host whose timing
// clusters on the boundaries.

#include <doctest/doctest.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <random>

#include "bus/can_bus.hpp"
#include "tests/spec/trace.hpp"

namespace steertwin::spec {
namespace {

using namespace std::chrono_literals;

/// The enable, timeout, override and clear rules, with a wheel that does not move.
class RuleModel {
 public:
  RuleModel(bus::Platform platform, bus::Time timeout)
      : command_{&bus::message_of(platform, "SteeringCommand")},
        report_{&bus::message_of(platform, "SteeringReport")},
        ford_{platform == bus::Platform::ford_u6},
        timeout_{timeout} {}

  void receive(const bus::TimedFrame& timed) { inbox_.push_back(timed); }

  void tick(bus::Time now, double torque_nm) {
    torque_nm_ = torque_nm;
    for (const bus::TimedFrame& timed : inbox_) {
      take(timed);
    }
    inbox_.clear();
    notice_silence(now);
    overridden_ = overridden_ || (at_threshold() && !(fresh_ && in_force("IGNORE")));

    const bool gate_open = !ford_ || enabled_ || (torque_nm >= -1.5 && torque_nm < 1.5);
    const bool supported = !ford_ || !in_force("CMD_TYPE");
    enabled_ = in_force("EN") && fresh_ && !timeout_held_ && !overridden_ && gate_open && supported;
  }

  bus::Frame report() {
    const bool timed_out = !fresh_ || timeout_held_;
    timeout_held_ = false;
    const bool torque_mode = !ford_ && in_force("CMD_TYPE");
    return frame_of(*report_, {{"EN", enabled_},
                               {"OVERRIDE", overridden_},
                               {"TMOUT", timed_out},
                               {"TMODE", torque_mode},
                               {"TORQUE", torque_nm_}});
  }

 private:
  void take(const bus::TimedFrame& timed) {
    const bus::Frame& frame = timed.frame;
    bool clear = command_->signal("CLEAR").decode(frame.payload) != 0;
    if (frame.size() == 8) {
      notice_silence(timed.time);
      const bool was_enabling = in_force("EN");
      last_ = timed;
      fresh_ = true;
      clear = clear || (in_force("EN") && !was_enabling);
    } else if (frame.size() != 4) {
      return;
    }
    overridden_ = overridden_ && (!clear || at_threshold());
  }

  void notice_silence(bus::Time now) {
    if (fresh_ && now - last_.time >= timeout_) {
      fresh_ = false;
      timeout_held_ = true;
    }
  }

  [[nodiscard]] bool at_threshold() const { return std::abs(torque_nm_) >= 3.5; }
  [[nodiscard]] bool in_force(std::string_view flag) const {
    return command_->signal(flag).decode(last_.frame.payload) != 0;
  }

  const bus::Message* command_;
  const bus::Message* report_;
  bool ford_;
  bus::Time timeout_;
  std::vector<bus::TimedFrame> inbox_;
  bus::TimedFrame last_;
  double torque_nm_ = 0;
  bool fresh_ = false;
  bool timeout_held_ = false;
  bool overridden_ = false;
  bool enabled_ = false;
};

/// A host, a driver and other traffic, all at random, around one `RuleModel`.
class RandomRun {
 public:
  RandomRun(bus::Platform platform, bus::Time timeout, unsigned seed)
      : random_{seed},
        command_{&bus::message_of(platform, "SteeringCommand")},
        tick_period_{1ms + pick(std::array{-200ns, 0ns, 200ns})},
        judge_{platform, {}, {}},
        model_{platform, timeout + timeout / 1ms * (tick_period_ - 1ms)} {}

  std::vector<Check> run(bus::Time duration) {
    judge_.power_up(bus::Module::steering, 0s);
    for (bus::Time now = 0s; now < duration;
         now = std::min({next_tick_, next_send_, bus_.next_event()})) {
      if (now == next_tick_) {
        tick(now);
      } else if (now == next_send_) {
        send(now);
      } else if (const auto* delivery = bus_.advance()) {
        judge_.observe(delivery->timed);
        if (delivery->sender == host_) {
          model_.receive(delivery->timed);
        }
      }
    }
    return scripted_checks(judge_, duration);
  }

 private:
  void tick(bus::Time now) {
    if (one_in(150)) {
      driver_nm_ = pick(std::array{0.0, 0.0, 0.0, 1.5, -2.0, 3.0, 3.5, -3.6, 6.0});
    }
    // Two lags stand in for the inertia of the wheel.
    rim_nm_ += (driver_nm_ - rim_nm_) / 15;
    column_nm_ += (rim_nm_ - column_nm_) / 15;
    model_.tick(now, column_nm_);
    if (ticks_++ % 20 == 0) {
      for (int frame = pick(std::array{0, 0, 1, 3}); frame > 0; --frame) {
        bus_.submit(other_, {.id = 1, .dlc = 8}, now);
      }
      bus_.submit(module_, model_.report(), now);
    }
    next_tick_ += tick_period_;
  }

  void send(bus::Time now) {
    enable_ = enable_ ? !one_in(12) : one_in(3);
    ignore_ = ignore_ != one_in(20);
    bus::Frame frame = frame_of(
        *command_,
        {{"EN", enable_}, {"IGNORE", ignore_}, {"CLEAR", one_in(10)}, {"CMD_TYPE", one_in(20)}});
    if (one_in(10)) {
      frame.dlc = pick(std::array<std::uint8_t, 4>{3, 4, 4, 7});
    }
    bus_.submit(host_, frame, now);

    const bus::Time pause = pick(std::array{1ms, 5ms, 20ms, 20ms, 20ms, 20ms, 100ms, 100ms, 140ms});
    const bus::Time spread = pick(std::array{1us, 30us, 300us});
    next_send_ += pause + spread * (static_cast<int>(random_() % 5) - 2);
  }

  bool one_in(unsigned count) { return random_() % count == 0; }

  template <class Value, std::size_t Count>
  Value pick(const std::array<Value, Count>& values) {
    return values.at(random_() % Count);
  }

  std::mt19937 random_;
  const bus::Message* command_;
  bus::Time tick_period_;
  Judge judge_;
  RuleModel model_;
  bus::CanBus bus_;
  bus::NodeId host_ = bus_.attach(8);
  bus::NodeId module_ = bus_.attach(8);
  bus::NodeId other_ = bus_.attach(8);
  bus::Time next_tick_{};
  bus::Time next_send_ = 30ms;
  int ticks_ = 0;
  double driver_nm_ = 0;
  double rim_nm_ = 0;
  double column_nm_ = 0;
  bool enable_ = false;
  bool ignore_ = false;
};

TEST_CASE("A module that keeps the rules passes random runs") {
  for (const bus::Platform platform : bus::kDataspeedPlatforms) {
    for (unsigned seed = 1; seed <= 6; ++seed) {
      for (const Check& check : RandomRun{platform, 100ms, seed}.run(100s)) {
        INFO("seed ", seed, ", ", check.requirement, ": ", check.message);
        CHECK(check.status != Status::failed);
      }
    }
  }
}

TEST_CASE("A timeout that is 1 ms out fails in a random run") {
  for (const bus::Time timeout : {99ms, 101ms}) {
    const auto checks = RandomRun{bus::Platform::fca_wk2, timeout, 1}.run(100s);
    CHECK(failures_in(checks) == "STEER-TIMEOUT");
  }
}

}  // namespace
}  // namespace steertwin::spec
