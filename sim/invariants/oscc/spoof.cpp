#include "sim/invariants/oscc/spoof.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstdint>

namespace steertwin::sim::oscc {
namespace {

constexpr bus::Time kWatchdogAllowance = std::chrono::milliseconds{20};

float torque_of(const bus::Frame& command) {
  return std::bit_cast<float>(static_cast<std::uint32_t>(command.payload >> 16U));
}

Codes unclamped_codes(const bus::Frame& command, bus::Platform platform) {
  if (platform == bus::Platform::oscc_v1_1) {
    return {static_cast<double>(command.payload >> 32U & 0xFFFFU),
            static_cast<double>(command.payload >> 16U & 0xFFFFU)};
  }
  // The limits of the torque and of the voltages lie outside those of the codes.
  const double torque = 12.7 * std::clamp(static_cast<double>(torque_of(command)), -1.0, 1.0);
  return {(2.42 - 0.145 * torque) * kCodesPerVolt, (2.39 + 0.135 * torque) * kCodesPerVolt};
}

/// Whether `code` is `exact` truncated and clamped, give or take what single precision does.
bool stands_for(double code, double exact, double lowest, double highest) {
  constexpr double kRounding = 0.005;
  const double slack = exact == std::floor(exact) ? 0 : kRounding;
  return code >= std::clamp(std::floor(exact - slack), lowest, highest) &&
         code <= std::clamp(std::floor(exact + slack), lowest, highest);
}

}  // namespace

bool has_value(const bus::Frame& command, bus::Platform platform) {
  return platform == bus::Platform::oscc_v1_1 || !std::isnan(torque_of(command));
}

// A module may average a few samples, and so differ from the newest by its noise.
SpoofInvariant::SpoofInvariant(bus::Platform platform, double sensor_noise_v)
    : platform_{platform}, handover_tolerance_{kAdcStep + 4 * sensor_noise_v * kCodesPerVolt} {}

void SpoofInvariant::observe(const Moment& moment) {
  last_ran_ = moment.now;
  hung_closed_ = moment.closed;
  judge_relay(moment);
  if (moment.closed != moment.was_closed) {
    judge_handover(moment);
  }
  if (!moment.closed) {
    return;
  }

  // A disable and an enable in one tick may hand over without moving the relay.
  const bool restarted = moment.orders.start || moment.faults.any() || !moment.was_closed;
  if (restarted || moment.orders.command) {
    // Between a timeout and the next enable, a command finds the module disabled.
    const bool too_late = moment.faults.timeout && !moment.orders.command_follows_enable;
    waiting_command_ = too_late ? std::nullopt : moment.orders.command;
  }
  if (!restarted) {
    judge_codes(moment);
  }
  held_ = moment.dac;
}

void SpoofInvariant::observe_stopped(bus::Time now, bool closed) {
  if (closed && now - last_ran_ > kWatchdogAllowance) {
    relay_.fail(now, [] { return "the relay is still closed 20 ms after the module's last tick"; });
  } else if (!closed && hung_closed_) {
    relay_.pass(now);
  }
  hung_closed_ = closed;
}

void SpoofInvariant::judge_relay(const Moment& moment) {
  if (moment.closed && !moment.orders.wanted) {
    relay_.fail(moment.now, [] { return "the relay is closed, though no enable stands"; });
  } else if (moment.report) {
    relay_.require(moment.report->enabled == moment.closed, moment.now, [&] {
      return fmt::format("the relay is {}, though the report says ENABLED = {:d}",
                         moment.closed ? "closed" : "open", moment.report->enabled);
    });
  }
}

void SpoofInvariant::judge_handover(const Moment& moment) {
  const double step = std::max(std::abs(moment.dac[0] - moment.sensor[0]),
                               std::abs(moment.dac[1] - moment.sensor[1]));
  handover_.require_margin(moment.now, handover_tolerance_ - step, [&] {
    return fmt::format(
        "the relay {} with the DACs at {} and {}, and the sensor at {:.0f} and {:.0f}",
        moment.closed ? "closed" : "opened", moment.dac[0], moment.dac[1], moment.sensor[0],
        moment.sensor[1]);
  });
}

void SpoofInvariant::judge_codes(const Moment& moment) {
  const Codes& dac = moment.dac;
  if (waiting_command_) {
    const Codes exact = unclamped_codes(*waiting_command_, platform_);
    waiting_command_.reset();
    const bool obeyed =
        stands_for(dac[0], exact[0], 738, 3440) && stands_for(dac[1], exact[1], 656, 3358);
    codes_.require(obeyed, moment.now, [&] {
      return fmt::format("the DACs are at {} and {} after a command for {:.1f} and {:.1f}", dac[0],
                         dac[1], exact[0], exact[1]);
    });
  } else if (dac != held_) {
    codes_.fail(moment.now, [&] {
      return fmt::format("the DACs went from {} and {} to {} and {} with no valid command",
                         held_[0], held_[1], dac[0], dac[1]);
    });
  }
}

void SpoofInvariant::append_checks(std::vector<spec::Check>& checks) const {
  checks.insert(checks.end(), {codes_.check(), relay_.check(), handover_.check()});
}

}  // namespace steertwin::sim::oscc
