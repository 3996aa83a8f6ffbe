#include "spec/ulc/state_monitor.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <string>

namespace steertwin::spec::ulc {
namespace {

const Channel& channel_of(Output output, const Report& report) {
  return output == Output::steer ? report.steer : report.pedals;
}

std::string shown(Output output, const Moment& moment) {
  const Channel& channel = channel_of(output, moment.report);
  const bool steer = output == Output::steer;
  return fmt::format("UlcReport at {} has {} = {:d} and {} = {:d}", stamp(moment.time),
                     steer ? "STEER" : "PEDALS", channel.active, steer ? "PRE_ST" : "PRE_PD",
                     channel.preempted);
}

std::string last_command(const Moment& moment, const Evidence& evidence) {
  const bus::Time latest = evidence.commands.latest();
  if (latest == kLongAgo) {
    return "no UlcCommand has come since power-up";
  }
  return fmt::format("the last UlcCommand came {:.3f} ms earlier",
                     bus::to_milliseconds(moment.time - latest));
}

}  // namespace

void StateMonitor::on_clear_request(bus::Time time, const Evidence& evidence) {
  if (!clear_requested_ && evidence.overridden.on()) {
    clear_requested_ = time;
  }
}

void StateMonitor::on_report(const Moment& moment, const Evidence& evidence, Verdicts& verdicts) {
  judge_timeout(moment, evidence, verdicts.timeout);
  judge_override(moment, evidence, verdicts.overrides);
  if (clear_requested_) {
    judge_clear(moment, evidence, verdicts.overrides);
  }
  judge_output(Output::steer, moment, evidence, verdicts);
  judge_output(Output::pedals, moment, evidence, verdicts);
}

void StateMonitor::judge_timeout(const Moment& moment, const Evidence& evidence, Verdict& verdict) {
  const Arrivals& commands = evidence.commands;
  const bool timed_out = moment.report.timed_out;
  const auto describe = [&] {
    return fmt::format("UlcReport at {} has TMOUT = {:d}, but {}", stamp(moment.time), timed_out,
                       last_command(moment, evidence));
  };
  const Window lapse = commands.lapse();
  if (commands.stale(moment.seen)) {
    if (!timed_out) {
      // Once it has shown this timeout, a single command would explain its end.
      const bool was_shown = evidence.timed_out.seen_since(commands.latest() + kSettling);
      verdict.fail({moment.time, was_shown ? Basis::absence : Basis::sequence}, describe);
    } else if (commands.latest() != kLongAgo) {
      verdict.pass(moment.time);
    }
  } else if (timed_out) {
    // TMOUT is held until a report has carried it.
    if (commands.fresh(moment.seen_before, moment.time)) {
      verdict.fail({moment.time, Basis::presence}, describe);
    }
  } else if (lapse.latest > moment.seen_before && lapse.latest <= moment.seen &&
             !evidence.timed_out.seen_since(lapse.earliest)) {
    verdict.fail(moment.time, [&] {
      return fmt::format("no UlcReport up to {} has shown the timeout that ended at {}",
                         stamp(moment.time), stamp(lapse.latest));
    });
  }
}

void StateMonitor::judge_override(const Moment& moment, const Evidence& evidence,
                                  Verdict& verdict) {
  const bus::Time since = moment.seen - kSettling;
  const bool may_be_cleared = evidence.steering_cleared >= since - kSettling;
  bool explained = may_be_cleared;
  for (const bus::Module module : bus::kModules) {
    const FlagStream& latch = evidence.latches[bus::index_of(module)];
    if (!latch.flag.seen_since(since)) {
      continue;
    }
    explained = true;
    if (latch.held(moment.seen, moment.time) &&
        (module != bus::Module::steering || !may_be_cleared)) {
      verdict.require(moment.report.overridden, {moment.time, Basis::absence}, [&] {
        return fmt::format(
            "UlcReport at {} has OVERRIDE = 0, but the {} report has had it since {}",
            stamp(moment.time), bus::name_of(module), stamp(latch.flag.changed()));
      });
    }
  }
  if (unexplained_override_.expired(moment.report.overridden && !explained, moment.time)) {
    verdict.fail(moment.time, [&] {
      return fmt::format("UlcReport has OVERRIDE = 1 from {} to {}, but no module's report has",
                         stamp(unexplained_override_.since()), stamp(moment.time));
    });
  }
}

void StateMonitor::judge_clear(const Moment& moment, const Evidence& evidence, Verdict& verdict) {
  const bus::Time requested = *clear_requested_;
  if (moment.seen < requested + kSettling) {
    return;
  }
  clear_requested_.reset();
  // The ULC sends no second set of frames within a period of the first.
  const bus::Time since = requested - kSettling;
  const auto peers = {bus::Module::brake, bus::Module::throttle, bus::Module::shifter};
  // A host can have cleared steering's latch for a moment, between two reports.
  const bool stood = evidence.overridden.held_since(requested) &&
                     (evidence.host_cleared < since || std::ranges::any_of(peers, [&](auto peer) {
                        return evidence.latches[bus::index_of(peer)].held(since, moment.time);
                      }));
  for (const bus::Module module : peers) {
    if (clear_sent_[bus::index_of(module)] >= since) {
      verdict.pass(moment.time);
    } else if (stood && !evidence.may_halt.seen_since(since)) {
      verdict.fail(moment.time, [&] {
        return fmt::format(
            "UlcCommand at {} has CLEAR = 1, but by {} the {} has been sent no clear",
            stamp(requested), stamp(moment.time), bus::name_of(module));
      });
    }
  }
}

void StateMonitor::judge_output(Output output, const Moment& moment, const Evidence& evidence,
                                Verdicts& verdicts) {
  const Report& report = moment.report;
  const Channel& channel = channel_of(output, report);
  const Spell& asked = evidence.of(output).asked;
  OutputState& state = outputs_[static_cast<std::size_t>(output)];
  const bool running = channel.active || channel.preempted;
  const auto fail = [&](Verdict& verdict, auto reason, Basis basis = Basis::filled_in) {
    verdict.fail({moment.time, basis},
                 [&] { return fmt::format("{}, but {}", shown(output, moment), reason()); });
  };

  const bool may_have_risen = std::max(asked.changed(), evidence.commands.resumed()) >=
                              evidence.halt_shown - evidence.latency - kReaction;
  if (state.not_halted.expired(running && !may_have_risen, moment.time)) {
    fail(verdicts.enables, [&] {
      return "the command's flag has not risen since the fault at " + stamp(evidence.halt_shown);
    });
  }
  const bool owed =
      !running && !report.timed_out && !report.overridden && asked.held_since(moment.seen) &&
      evidence.commands.fresh(moment.seen, moment.time) &&
      !evidence.may_halt.seen_since(std::max(asked.changed(), state.running) - kSettling);
  if (state.refused.expired(owed, moment.time)) {
    fail(verdicts.enables, [&] {
      return "it has been asked for, with nothing to stop it, since " +
             stamp(state.refused.since());
    });
  }
  if (!running) {
    return;
  }

  state.running = moment.time;
  if (report.timed_out) {
    fail(verdicts.timeout, [] { return "TMOUT = 1"; });
  } else if (report.overridden) {
    fail(verdicts.overrides, [] { return "OVERRIDE = 1"; });
  } else if (!asked.seen_since(moment.seen)) {
    fail(
        verdicts.enables,
        [&] { return "the command's flag has been 0 since " + stamp(asked.changed()); },
        Basis::absence);
  } else if (evidence.unlicensed.held_since(moment.seen - kSettling)) {
    fail(verdicts.enables, [] { return "the kit has no licence"; });
  } else {
    verdicts.enables.pass(moment.time);
    judge_preemption(output, moment, evidence, verdicts.preempt);
  }
}

void StateMonitor::judge_preemption(Output output, const Moment& moment, const Evidence& evidence,
                                    Verdict& verdict) {
  const Channel& channel = channel_of(output, moment.report);
  if (channel.preempted) {
    const bool held = !channel.active && evidence.may_be_preempted(output, moment.seen);
    verdict.require(held, moment.time, [&] {
      return shown(output, moment) +
             (channel.active ? ", which exclude each other"
                             : ", but no host command with EN = 1 is under 100 ms old");
    });
  } else if (evidence.surely_preempted(output, moment.seen, moment.time)) {
    verdict.fail(moment.time, [&] {
      return shown(output, moment) + ", but a host command with EN = 1 is under 100 ms old";
    });
  }
}

}  // namespace steertwin::spec::ulc
