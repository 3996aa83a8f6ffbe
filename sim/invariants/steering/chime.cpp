#include "sim/invariants/steering/chime.hpp"

#include <fmt/format.h>

namespace steertwin::sim {
namespace {

constexpr Time kShortestChime = std::chrono::milliseconds{985};
constexpr Time kLongestChime = std::chrono::milliseconds{1015};

}  // namespace

void ChimeInvariant::observe(const SteeringMoment& moment, bool may_be_overriding) {
  const SteeringTruth& truth = moment.truth;
  const CommandHistory& commands = moment.commands;
  const Time now = truth.now;
  faulted_.update(now, truth.sensor_faulted || truth.kit_faulted);
  if (was_spoofing_ && !truth.spoofing) {
    expect(after_letting_go(moment, may_be_overriding), now);
  }
  if (truth.alert && !was_alert_) {
    expect(Expectation::chime, now);
  }
  was_alert_ = truth.alert;
  // The alert of a trip that was cleared may still be lit at the next.
  if (truth.alert && truth.trip_may_hide) {
    expect(Expectation::either, now);
  }
  if (moment.report) {
    if (moment.report->watchdog_fault && !was_tripped_) {
      expect(Expectation::either, now);
    }
    was_tripped_ = moment.report->watchdog_fault;
  }
  const Time ulc_silence = now - commands.last_ulc_action;
  if (ulc_silence >= kSurelyFresh && ulc_silence < kSurelyStale) {
    expect(Expectation::either, now);  // the ULC's own invariant judges its timeout
  }
  was_spoofing_ = truth.spoofing;

  const bool due = now >= must_from_ && now <= must_until_;
  if (due && !truth.chime) {
    verdict_.fail(now, [&] {
      return fmt::format("no chime, though a module let go unasked at {:.3f} s",
                         bus::to_seconds(must_until_ - kShortestChime));
    });
  } else if (truth.chime && now > may_until_) {
    verdict_.fail(now, [] {
      return std::string{"the chime sounds, though nothing in the last second calls for it"};
    });
  } else if (due) {
    verdict_.pass(now);
  }
}

ChimeInvariant::Expectation ChimeInvariant::after_letting_go(const SteeringMoment& moment,
                                                             bool may_be_overriding) const {
  const SteeringTruth& truth = moment.truth;
  const CommandHistory& commands = moment.commands;
  // The module may be acting on the last sample of a fault that has just ended.
  const bool faulted = faulted_.held_within(truth.now, kAtOnce);
  if (truth.now - commands.last_ulc_steer < kSurelyStale + kAtOnce) {
    return Expectation::either;  // the ULC lets go quietly when it is told to, or overridden
  }
  const bool asked = truth.now - commands.last_disable <= kAtOnce;
  const bool hushed = commands.quiet && may_be_overriding;
  if (!asked && !hushed) {
    return Expectation::chime;
  }
  const bool other_cause_possible =
      commands.may_be_timed_out(truth.now) ||
      (commands.enable && (faulted || commands.torque_mode || !hushed));
  return other_cause_possible ? Expectation::either : Expectation::silence;
}

void ChimeInvariant::on_frame(const bus::TimedFrame& timed, const PeerLayout& peers,
                              const CommandHistory& commands) {
  const bus::Frame& frame = timed.frame;
  if (frame.carries(peers.gear_report->id) && frame.size() >= 1) {
    if (peers.gear_overridden.is_set(frame.payload) && !gear_overridden_) {
      expect(after_peer_override(commands, timed.time), timed.time);
    }
    gear_overridden_ = peers.gear_overridden.is_set(frame.payload);
  }
  for (std::size_t index = 0; index < pedals_.size() && frame.size() == 8; ++index) {
    Pedal& pedal = pedals_[index];
    const PeerLayout::Pedal& layout = peers.pedals[index];
    if (frame.carries(layout.command_id)) {
      pedal.commanded = layout.enable.is_set(frame.payload);
      pedal.released = pedal.released || !pedal.commanded;
      pedal.last_ulc_frame =
          layout.from_ulc.is_set(frame.payload) ? timed.time : pedal.last_ulc_frame;
    } else if (frame.carries(layout.report_id)) {
      const bool fell = pedal.enabled && !layout.enabled.is_set(frame.payload);
      if (fell && !pedal.released) {
        expect(layout.overridden.is_set(frame.payload) ? after_peer_override(commands, timed.time)
                                                       : Expectation::chime,
               timed.time);
      } else if (fell && pedal.last_report - pedal.last_ulc_frame < kSurelyStale) {
        expect(Expectation::either, timed.time);  // a host's EN = 0 may have been ignored
      }
      pedal.enabled = layout.enabled.is_set(frame.payload);
      pedal.released = !pedal.commanded;
      pedal.last_report = timed.time;
    }
  }
}

ChimeInvariant::Expectation ChimeInvariant::after_peer_override(const CommandHistory& commands,
                                                                Time now) {
  if (!commands.quiet) {
    return Expectation::chime;
  }
  return commands.may_be_timed_out(now) || commands.may_be_delegated(now) ? Expectation::either
                                                                          : Expectation::silence;
}

void ChimeInvariant::expect(Expectation expectation, Time now) {
  if (expectation == Expectation::silence) {
    verdict_.pass(now);
    return;
  }
  // The rule is worded on reports, so the chime may wait for one.
  may_until_ = now + kLongestChime + kNextReport;
  if (expectation == Expectation::chime) {
    must_from_ = now > must_until_ ? now + kNextReport : must_from_;
    must_until_ = now + kShortestChime;
  }
}

void ChimeInvariant::power_up() {
  must_until_ = kLongAgo;
  may_until_ = kLongAgo;
  was_spoofing_ = false;
  was_alert_ = false;
  was_tripped_ = false;
  pedals_ = {};
  gear_overridden_ = false;
}

}  // namespace steertwin::sim
