#pragma once

#include <array>

#include "sim/invariants/truth.hpp"
#include "spec/verdict.hpp"

namespace steertwin::sim {

/// STEER-SENSOR both ways: 20 ms of bad voltage sets that channel's bit, and nothing else does.
class SensorInvariant {
 public:
  void observe(const SteeringMoment& moment);
  /// Whether `observe` would have nothing to do in this tick, if that built no report.
  [[nodiscard]] bool idle(const SteeringTruth& truth) const;
  void power_up(Time now);
  [[nodiscard]] spec::Check check() const { return verdict_.check(); }

 private:
  struct Channel {
    Watch surely_bad;
    Watch maybe_bad;
    /// A fault would be justified since the last report.
    bool may_have_set = false;
    bool reported = false;
  };

  [[gnu::noinline]] void judge_channel(const SteeringMoment& moment, std::size_t index);

  spec::Verdict verdict_{spec::Requirement::steer_sensor,
                         "A bad channel, and only that, sets its bit in 20 ms (true state)"};
  std::array<Channel, 2> channels_;
  bool was_sound_ = false;
};

}  // namespace steertwin::sim
