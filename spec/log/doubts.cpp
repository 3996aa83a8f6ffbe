#include "spec/log/doubts.hpp"

#include <algorithm>

#include "spec/evidence/module_status.hpp"

namespace steertwin::spec::log {
namespace {

using namespace std::chrono_literals;

/// For how long a monitor can be misled by a frame, beyond the next frame of that message.
constexpr bus::Time kAftermath = 50ms;
/// The watchdog's and the ULC's monitors wait on the slow reports.
constexpr bus::Time kLongAftermath = 150ms;
/// The news of a failure of the car's network can take this long to reach a report.
constexpr bus::Time kBusFaultNews = 100ms;

bool is_one_of(std::string_view name, std::initializer_list<std::string_view> names) {
  return std::ranges::count(names, name) > 0;
}

bool is_steering_rule(Requirement requirement) {
  return requirement <= Requirement::steer_rearm || requirement >= Requirement::oscc_magic;
}

bool bears_on(const bus::Message& message, Requirement requirement) {
  if (requirement == Requirement::report_license) {
    return message.module_code.has_value();
  }
  if (is_steering_rule(requirement)) {
    return is_one_of(message.name, {"SteeringCommand", "SteeringReport", "UlcCommand"});
  }
  return message.host_may_send() || message.name.ends_with("Report");
}

/// Those that demand that a module acts, which a fault or the lack of a licence excuses.
bool needs_able_module(Requirement requirement) {
  return !is_steering_rule(requirement) || requirement == Requirement::steer_engage ||
         requirement == Requirement::steer_engage_gate ||
         requirement == Requirement::steer_torque_mode;
}

std::uint64_t flag_bits(const bus::Message& message) {
  std::uint64_t bits = 0;
  for (const bus::Signal& signal : message.signals) {
    bits |= signal.bits.length == 1 ? signal.bits.mask() : 0;
  }
  return bits;
}

/// The charges, by time.
class Docket {
 public:
  explicit Docket(std::span<Charge> charges) {
    for (Charge& charge : charges) {
      if (charge.violation->basis != Basis::one_frame) {
        charges_.push_back(&charge);
      }
    }
    std::ranges::sort(charges_, {}, time_of);
  }

  [[nodiscard]] bool empty() const { return charges_.empty(); }

  template <class Predicate>
  void doubt(Window window, Predicate explains) {
    const auto first = std::ranges::lower_bound(charges_, window.earliest, {}, time_of);
    const auto end = std::ranges::upper_bound(charges_, window.latest, {}, time_of);
    for (auto charge = first; charge < end; ++charge) {
      (*charge)->doubted = (*charge)->doubted || explains(**charge);
    }
  }

 private:
  static bus::Time time_of(const Charge* charge) { return charge->violation->time; }

  std::vector<Charge*> charges_;
};

/// Looks for the flaws in each stream.
class FlawFinder {
 public:
  FlawFinder(const Traffic& traffic, const Allowances& allowances, bus::Time timeout,
             Docket& docket)
      : traffic_{&traffic},
        docket_{&docket},
        stamp_error_{2 * allowances.jitter.value_or(0ns)},
        latency_{allowances.latency},
        timeout_{timeout},
        lost_frames_{allowances.lost_frames},
        lossy_{traffic.is_lossy(allowances)},
        last_(traffic.streams().size()) {}

  void observe(const Entry& entry) {
    start_ = std::min(start_, entry.time);
    end_ = entry.time;
    const std::optional<std::size_t> index = traffic_->stream_of(entry.frame);
    if (!index) {
      return;
    }
    const Stream& stream = traffic_->streams()[*index];
    const std::optional<Entry> before = std::exchange(last_[*index], entry);
    if (stream.is_report()) {
      follow_report(stream, {before ? before->time : start_, entry.time}, before.has_value());
      if (before && stream.message->name.ends_with("Report")) {
        follow_flags(stream, *before, entry);
      }
    } else if (stream.message->host_may_send()) {
      follow_command(stream, before, entry);
    }
  }

  void finish() {
    for (std::size_t index = 0; index < last_.size(); ++index) {
      const Stream& stream = traffic_->streams()[index];
      if (last_[index] && stream.is_report()) {
        follow_report(stream, {last_[index]->time, end_}, false);
      } else if (last_[index] && lossy_) {
        doubt_end(stream, last_[index]->time);
      }
    }
  }

 private:
  void follow_report(const Stream& stream, Window gap, bool between_frames) {
    const bus::Time usual =
        stream.regular > 0 ? bus::from_seconds(stream.period_ms / 1000) : stream.beat;
    const bus::Time excess = gap.latest - gap.earliest - usual;
    const bus::Time slack = stamp_error_ + kTick;
    if (excess <= slack && (!between_frames || excess >= -slack)) {
      return;
    }
    doubt(stream, gap, Basis::presence);
    // A module that has been reset shows a timeout until its first command, and a logger that has
    // paused may have missed the last.
    const bool paused = excess > usual + slack;
    docket_->doubt({gap.latest, gap.latest + timeout_ + slack}, [&](const Charge& charge) {
      return (paused || charge.violation->basis == Basis::presence) &&
             bears_on(*stream.message, charge.requirement);
    });
  }

  /// With jittered stamps, another module's report that comes just before this one may follow it.
  void follow_flags(const Stream& stream, const Entry& before, const Entry& entry) {
    const std::uint64_t changed = before.frame.payload ^ entry.frame.payload;
    docket_->doubt({entry.time - stamp_error_, entry.time - 1ns}, [&](const Charge& charge) {
      return !is_steering_rule(charge.requirement) && (changed & flag_bits(*stream.message)) != 0;
    });
  }

  void follow_command(const Stream& stream, const std::optional<Entry>& before,
                      const Entry& entry) {
    const bus::Time gap = before ? entry.time - before->time : bus::kNever;
    const bool on_beat = gap < stream.beat * 3 / 2;
    // With jittered stamps, a report that comes just before this frame may have answered it.
    const std::uint64_t changed = on_beat ? before->frame.payload ^ entry.frame.payload : ~0ULL;
    if (changed != 0) {
      docket_->doubt(
          {entry.time - stamp_error_, entry.time + stamp_error_}, [&](const Charge& charge) {
            return (bears_on(*stream.message, charge.requirement) || stream.beat == 0ns) &&
                   (charge.violation->basis == Basis::filled_in || !on_beat ||
                    (changed & flag_bits(*stream.message)) != 0);
          });
    }
    if (on_beat || stream.beat == 0ns || lost_frames_ == 0) {
      return;
    }
    if (gap < lost_frames_ * stream.beat + stream.beat * 3 / 2) {
      doubt(stream, {before->time, entry.time + kAftermath}, Basis::sequence);
    } else if (lossy_) {
      doubt(stream, {entry.time - lost_frames_ * stream.beat - stamp_error_, entry.time},
            Basis::sequence);
      if (before) {
        doubt_end(stream, before->time);
      }
    }
  }

  /// The last frames of a stream can be lost without leaving a gap.
  void doubt_end(const Stream& stream, bus::Time last) {
    const bus::Time lapse = last + lost_frames_ * stream.beat + timeout_ + stamp_error_ + latency_;
    doubt(stream, {last, lapse - kAftermath}, Basis::sequence);
  }

  void doubt(const Stream& stream, Window window, Basis firmest) {
    const Window reach{window.earliest - stamp_error_, window.latest + kLongAftermath};
    docket_->doubt(reach, [&](const Charge& charge) {
      const bool in_reach = !is_steering_rule(charge.requirement) ||
                            charge.violation->time <= window.latest + kAftermath;
      return in_reach && charge.violation->basis <= firmest &&
             bears_on(*stream.message, charge.requirement);
    });
  }

  const Traffic* traffic_;
  Docket* docket_;
  bus::Time stamp_error_;
  bus::Time latency_;
  bus::Time timeout_;
  std::int64_t lost_frames_;
  bool lossy_;
  bus::Time start_ = bus::kNever;
  bus::Time end_{};
  std::vector<std::optional<Entry>> last_;
};

/// Looks for what keeps a Dataspeed module from engaging, and that its own report does not show.
class TroubleFinder {
 public:
  TroubleFinder(bus::Platform platform, Docket& docket)
      : docket_{&docket},
        steering_{&bus::message_of(platform, "SteeringReport")},
        misc_{&bus::message_of(platform, "MiscReport")},
        license_{&bus::message_of(platform, "License")},
        enabled_bit_{mask_of(*steering_, "EN")},
        bus_fault_bit_{mask_of(*misc_, "FLTBUS")},
        licensed_bit_{mask_of(*license_, "ENABLED")} {}

  void observe(const Entry& entry) {
    const bus::Frame& frame = entry.frame;
    if (frame.carries(steering_->id) && (frame.payload & enabled_bit_) != 0) {
      licence_shown_ = true;
      // After a fault it waits for a rising EN, for however long that takes.
      close_trouble(entry.time);
    } else if (frame.carries(misc_->id) && (frame.payload & bus_fault_bit_) != 0) {
      trouble_since_ = std::min(trouble_since_, entry.time - kBusFaultNews - kLongAftermath);
    } else if (frame.carries(license_->id) && license_->multiplexer->read(frame.payload) == 0) {
      licence_shown_ = true;
      unlicensed_ = unlicensed_ || (frame.payload & licensed_bit_) == 0;
    }
  }

  void finish() {
    trouble_since_ = unlicensed_ || !licence_shown_ ? kLongAgo : trouble_since_;
    close_trouble(bus::kNever);
  }

 private:
  void close_trouble(bus::Time time) {
    if (trouble_since_ != bus::kNever) {
      docket_->doubt({std::exchange(trouble_since_, bus::kNever), time},
                     [](const Charge& charge) { return needs_able_module(charge.requirement); });
    }
  }

  Docket* docket_;
  const bus::Message* steering_;
  const bus::Message* misc_;
  const bus::Message* license_;
  std::uint64_t enabled_bit_;
  std::uint64_t bus_fault_bit_;
  std::uint64_t licensed_bit_;
  bus::Time trouble_since_ = bus::kNever;
  bool licence_shown_ = false;
  bool unlicensed_ = false;
};

template <class Finder>
void search(const Recording& recording, Finder finder) {
  recording.replay([&finder](const Entry& entry) { finder.observe(entry); });
  finder.finish();
}

}  // namespace

void raise_doubts(const Recording& recording, const Traffic& traffic, const Allowances& allowances,
                  std::span<Charge> charges) {
  Docket docket{charges};
  if (docket.empty()) {
    return;
  }
  if (!traffic.has_host()) {
    docket.doubt({kLongAgo, bus::kNever}, [](const Charge& /*any*/) { return true; });
    return;
  }
  const bool is_oscc = bus::is_oscc(recording.platform());
  search(recording, FlawFinder{traffic, allowances, is_oscc ? 500ms : kDataspeedTimeout, docket});
  if (!is_oscc) {
    search(recording, TroubleFinder{recording.platform(), docket});
  }
}

}  // namespace steertwin::spec::log
