#pragma once

#include <algorithm>
#include <cmath>
#include <optional>

#include "models/steering/torque_sensor.hpp"

namespace steertwin::models {

enum class EpasFault { none, implausible_pair, jump };

/// The EPAS's watch on the voltages at its input. It gives no assist on a pair that it distrusts.
class EpasMonitor {
 public:
  struct Parameters {
    double max_sum_error_v = 0.75;
    /// A pair that stays implausible, or a jump, ends assist until the ignition is cycled.
    bool latches = false;
    double implausible_ms = 10;
    /// Of either channel, from one step to the next.
    double max_jump_v = 2.3;
  };

  struct State {
    EpasFault fault = EpasFault::none;
    double implausible_s = 0;
    std::optional<ChannelVolts> last_input;
  };

  EpasMonitor(const Parameters& parameters, const TorqueSensor& sensor, double step_s)
      : parameters_{parameters}, sensor_{sensor}, step_s_{step_s} {}

  /// Returns whether the input is trusted.
  bool step(State& state, const ChannelVolts& input) const {
    const bool plausible = sensor_.sum_error_v(input) <= parameters_.max_sum_error_v;
    if (parameters_.latches && state.fault == EpasFault::none) {
      state.fault = diagnose(state, input, plausible);
    }
    return plausible && state.fault == EpasFault::none;
  }

 private:
  EpasFault diagnose(State& state, const ChannelVolts& input, bool plausible) const {
    const ChannelVolts last = state.last_input.value_or(input);
    state.last_input = input;
    state.implausible_s = plausible ? 0 : state.implausible_s + step_s_;
    const double jump_v = std::max(std::abs(input[0] - last[0]), std::abs(input[1] - last[1]));
    if (jump_v > parameters_.max_jump_v) {
      return EpasFault::jump;
    }
    const bool lasting = state.implausible_s > parameters_.implausible_ms / 1000 + step_s_ / 2;
    return lasting ? EpasFault::implausible_pair : EpasFault::none;
  }

  Parameters parameters_;
  TorqueSensor sensor_;
  double step_s_;
};

}  // namespace steertwin::models
