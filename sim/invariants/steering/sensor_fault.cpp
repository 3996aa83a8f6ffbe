#include "sim/invariants/steering/sensor_fault.hpp"

#include <fmt/format.h>

#include <cmath>
#include <utility>

namespace steertwin::sim {
namespace {

constexpr Time kFaultTime = std::chrono::milliseconds{20};
constexpr double kCentreV = 2.5;
constexpr double kMaxSwingV = 2.25;
constexpr double kMaxSumErrorV = 0.5;
/// A few steps of the converter.
constexpr double kToleranceV = 0.005;

/// With a positive `leniency_v`, whether the channel is bad beyond doubt.
bool is_bad(const models::ChannelVolts& volts, std::size_t channel, double leniency_v) {
  const double own_swing_v = std::abs(volts[channel] - kCentreV);
  const double other_swing_v = std::abs(volts[1 - channel] - kCentreV);
  const double sum_error_v = std::abs(volts[0] + volts[1] - 2 * kCentreV);
  return own_swing_v > kMaxSwingV + leniency_v ||
         (sum_error_v > kMaxSumErrorV + leniency_v && other_swing_v < kMaxSwingV - leniency_v);
}

bool is_clearly_sound(const models::ChannelVolts& volts) {
  return std::abs(volts[0] - volts[1]) < kMaxSwingV &&
         std::abs(volts[0] + volts[1] - 2 * kCentreV) < kMaxSumErrorV / 2;
}

}  // namespace

bool SensorInvariant::idle(const SteeringTruth& truth) const {
  return was_sound_ && is_clearly_sound(truth.sensor_volts);
}

void SensorInvariant::observe(const SteeringMoment& moment) {
  const SteeringTruth& truth = moment.truth;
  const bool sound = is_clearly_sound(truth.sensor_volts);
  if (std::exchange(was_sound_, sound) && sound && !moment.report) {
    return;
  }
  for (std::size_t index = 0; index < channels_.size(); ++index) {
    Channel& channel = channels_[index];
    const bool maybe_bad = !sound && is_bad(truth.sensor_volts, index, -kToleranceV);
    channel.maybe_bad.update(truth.now, maybe_bad);
    channel.surely_bad.update(truth.now,
                              maybe_bad && is_bad(truth.sensor_volts, index, kToleranceV));
    if (maybe_bad || moment.report) {
      channel.may_have_set =
          channel.may_have_set || channel.maybe_bad.held_for(truth.now, kFaultTime - kAtOnce);
      judge_channel(moment, index);
    }
  }
}

void SensorInvariant::judge_channel(const SteeringMoment& moment, std::size_t index) {
  const SteeringTruth& truth = moment.truth;
  Channel& channel = channels_[index];
  const bool due = channel.surely_bad.held_for(truth.now, kFaultTime + kAtOnce);
  const bool bit = moment.report && moment.report->channel_fault[index];
  if (due && (truth.spoofing || (moment.report && !bit))) {
    verdict_.fail(truth.now, [&] {
      return fmt::format("channel {} has been bad for over 20 ms, now at {:.2f} V, yet {}",
                         index + 1, truth.sensor_volts[index],
                         truth.spoofing ? "the module still steers" : "its fault bit is 0");
    });
  } else if (bit && !channel.reported && !channel.may_have_set) {
    verdict_.fail(truth.now, [&] {
      return fmt::format("FLT{0} rose, though channel {0} had not been bad for 20 ms", index + 1);
    });
  } else if (bit) {
    verdict_.pass(truth.now);
  }
  if (moment.report) {
    channel.reported = bit;
    channel.may_have_set = false;
  }
}

void SensorInvariant::power_up(Time now) {
  for (Channel& channel : channels_) {
    channel.surely_bad.update(now, false);
    channel.reported = false;
  }
}

}  // namespace steertwin::sim
