#include "sim/invariants/oscc/switching.hpp"

#include <fmt/core.h>

#include <string>
#include <utility>

#include "bus/frame_text.hpp"

namespace steertwin::sim::oscc {
namespace {

/// The module may time the silence from the frame, or from the tick that took it.
constexpr std::int64_t kTimeoutTicks = spec::oscc::kCommandTimeout / std::chrono::milliseconds{1};
constexpr std::int64_t kFewestTicks = kTimeoutTicks - 1;
constexpr std::int64_t kMostTicks = kTimeoutTicks + 1;

bool& cause_in(Faults& faults, std::uint8_t dtcs) {
  if (dtcs == 0) {
    return faults.timeout;
  }
  return dtcs == spec::oscc::kSensorDtc ? faults.sensor : faults.driver_override;
}

}  // namespace

void SwitchingInvariant::observe_fault_report(const bus::TimedFrame& timed, Faults& faults) {
  const auto fault = spec::oscc::FaultReport::of(timed.frame);
  const bool repeated = std::exchange(cause_in(faults, fault.dtcs), true);
  if (repeated || !fault.of_steering || fault.dtcs > spec::oscc::kOverrideDtc) {
    once_.fail(timed.time, [&] {
      std::string text =
          repeated ? "a second fault report in one tick: " : "a wrong fault report: ";
      bus::append_frame(text, timed.frame);
      return text;
    });
  }
}

void SwitchingInvariant::observe(const Moment& moment, Grounds grounds) {
  ++silent_ticks_;
  judge_relay(moment, grounds);
  judge_faults(moment, grounds);
  judge_silence(moment);
  after_peer_fault_ = moment.orders.peer_fault;
}

void SwitchingInvariant::judge_relay(const Moment& moment, Grounds grounds) {
  const bus::Time now = moment.now;
  if (!moment.orders.wanted) {
    return;
  }
  if (moment.closed) {
    if (moment.orders.start) {
      enable_.require(!grounds.refusal.surely, now, [] {
        return "an enable was accepted during an override, or with a channel at zero";
      });
    }
  } else if (moment.faults.any()) {
    return;
  } else if (moment.orders.start && grounds.refusal.maybe) {
    enable_.pass(now);
  } else if (grounds.trip || may_time_out(moment)) {
    once_.fail(now, [] { return "it disabled itself and sent no fault report"; });
  } else {
    enable_.fail(now, [&] {
      return moment.orders.start ? "an enable was refused with no cause"
                                 : "it disabled itself with no cause";
    });
  }
}

void SwitchingInvariant::judge_faults(const Moment& moment, Grounds grounds) {
  const bus::Time now = moment.now;
  const Faults& faults = moment.faults;
  const bool prompted = moment.orders.peer_fault || after_peer_fault_;
  const bool can_trip = moment.was_closed || (moment.orders.start && !grounds.refusal.surely);
  const bool untimely = faults.timeout && !may_time_out(moment);
  if (prompted) {
    peer_.require(!faults.any() || (can_trip && !untimely), now,
                  [] { return "it answered a fault report with one of its own"; });
  } else if (faults.any() && !can_trip) {
    once_.fail(now, [] { return "a fault report from a module that was already disabled"; });
  } else if (faults.timeout) {
    timeout_.require(!untimely, now, [&] {
      return fmt::format("it timed out after {} ms of silence", silent_ticks_);
    });
  }

  if (faults.any() && can_trip) {
    // After a timeout, an enable of the same tick may stand.
    const bool may_steer = !faults.sensor && !faults.driver_override && moment.orders.enable;
    once_.require(!moment.closed || may_steer, now,
                  [] { return "it sent a fault report and went on steering"; });
  }
}

void SwitchingInvariant::judge_silence(const Moment& moment) {
  if (moment.orders.start || moment.orders.command || moment.faults.timeout) {
    silent_ticks_ = 0;
  }
  if (!moment.closed || silent_ticks_ != kMostTicks) {
    return;
  }
  timeout_.require(!times_out_, moment.now, [&] {
    return fmt::format("still steering after {} ms of silence", silent_ticks_);
  });
}

bool SwitchingInvariant::may_time_out(const Moment& moment) const {
  return times_out_ && moment.was_closed && silent_ticks_ >= kFewestTicks;
}

void SwitchingInvariant::append_checks(std::vector<spec::Check>& checks) const {
  checks.insert(checks.end(), {enable_.check(), timeout_.check(), once_.check(), peer_.check()});
}

}  // namespace steertwin::sim::oscc
