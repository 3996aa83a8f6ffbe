#include "spec/oscc/oscc_judge.hpp"

#include <fmt/core.h>

#include <string>
#include <string_view>
#include <utility>

#include "bus/frame_text.hpp"

namespace steertwin::spec {
namespace {

using oscc::Kind;

bus::Platform other_version(bus::Platform platform) {
  return platform == bus::Platform::oscc_v1_1 ? bus::Platform::oscc_v1_2 : bus::Platform::oscc_v1_1;
}

void append_note(std::vector<Check>& checks, Requirement requirement, std::string_view name,
                 const oscc::Sightings& sightings, std::string_view meaning) {
  if (sightings.count == 0) {
    return;
  }
  const std::string when =
      sightings.count == 1 ? "once, at" : fmt::format("{} times, from", sightings.count);
  checks.push_back({.name = std::string{name},
                    .requirement = std::string{id_of(requirement)},
                    .status = Status::note,
                    .time = sightings.first,
                    .message = fmt::format("{} {}: {}", when, stamp(sightings.first), meaning)});
}

}  // namespace

OsccJudge::OsccJudge(bus::Platform platform, Tolerances tolerances)
    : platform_{platform},
      tolerances_{tolerances},
      protocol_{platform},
      period_{bus::message_of(platform, "SteeringReport"), "SteeringReport", tolerances},
      other_protocol_{other_version(platform)} {}

void OsccJudge::power_up(bus::Module module, bus::Time time) {
  if (module != bus::Module::steering) {
    return;
  }
  disturbances_.power_up(time);
  present_ = true;
  expect_reports(time);
  if (disturbances_.in_touch_since() <= time) {
    begin_stretch(time, true);
  }
}

void OsccJudge::set_disturbance(Disturbance disturbance, bool active, bus::Time time,
                                bus::Module module) {
  const bool of_one_module =
      disturbance == Disturbance::module_hung || disturbance == Disturbance::sensor_fault;
  if (of_one_module && module != bus::Module::steering) {
    return;
  }
  if (disturbances_.set(disturbance, active, time) && upsets_frames(disturbance)) {
    period_.judge_silence(time, activity_.idle_at(time), verdicts_.period);
    expect_reports(time);
    stretch_.reset();
  }
}

void OsccJudge::observe(const bus::TimedFrame& timed) {
  const auto& [time, frame] = timed;
  activity_.observe(time);
  const Kind other_kind = other_protocol_.kind_of(frame.id);
  if (other_kind != Kind::other && oscc::has_magic(frame)) {
    other_frames_.at(static_cast<std::size_t>(other_kind)).add(time);
  }
  if (time < disturbances_.in_touch_since()) {
    return;
  }

  if (!stretch_) {
    begin_stretch(time, false);
  }
  stretch_->advance(time, verdicts_);
  const Kind kind = protocol_.kind_of(frame.id);
  if (kind == Kind::report) {
    observe_report(timed);
  } else if (kind != Kind::other) {
    observe_input(kind, timed);
  }
}

std::vector<Check> OsccJudge::finish(bus::Time end) const {
  oscc::Verdicts verdicts = verdicts_;
  period_.judge_silence(end, activity_.idle_at(end), verdicts.period);
  if (stretch_) {
    Stretch{*stretch_}.advance(end, verdicts);
  }
  std::vector<Check> checks;
  for (const Verdict* verdict :
       {&verdicts.magic, &verdicts.enable, &verdicts.period, &verdicts.format, &verdicts.timeout,
        &verdicts.sensor, &verdicts.driver_override, &verdicts.fault_once, &verdicts.fault_peer}) {
    if (verdict != &verdicts.period || tolerances_.complete_record) {
      checks.push_back(verdict->check());
    }
  }
  append_notes(checks, verdicts);
  return checks;
}

void OsccJudge::Stretch::advance(bus::Time time, oscc::Verdicts& verdicts) {
  state.advance(time, verdicts);
  timeout.advance(time, state, verdicts);
  for (oscc::FlagMonitor& flag : flags) {
    flag.advance(time, verdicts);
  }
}

void OsccJudge::begin_stretch(bus::Time since, bool powered_up) {
  stretch_ = {.since = since,
              .state{since, powered_up, tolerances_},
              .timeout{platform_, since, tolerances_},
              .flags{{{oscc::kSensorDtc, since, powered_up, tolerances_},
                      {oscc::kOverrideDtc, since, powered_up, tolerances_}}}};
}

void OsccJudge::expect_reports(bus::Time time) {
  period_.expect_from(present_ ? std::max(time, disturbances_.in_touch_since()) : bus::kNever);
}

void OsccJudge::observe_input(Kind kind, const bus::TimedFrame& timed) {
  const auto& [time, frame] = timed;
  auto& [since, state, timeout, flags] = *stretch_;
  if (!oscc::is_well_formed(frame, kind)) {
    if (kind == Kind::command) {
      timeout.observe_malformed_command(time);
    } else {
      state.observe_malformed(kind, time);
    }
  } else if (kind == Kind::command) {
    timeout.observe_command(time, state);
  } else if (kind == Kind::enable) {
    timeout.observe_enable(time, state);
    state.observe_enable(time);
  } else if (kind == Kind::disable) {
    state.observe_disable(time);
  } else {
    const auto fault = oscc::FaultReport::of(frame);
    timeout.observe_fault(time, fault, state, verdicts_);
    state.observe_fault(time, fault, verdicts_);
    for (oscc::FlagMonitor& flag : flags) {
      flag.observe_fault(time, fault, verdicts_);
    }
  }
}

void OsccJudge::observe_report(const bus::TimedFrame& timed) {
  const auto& [time, frame] = timed;
  if (frame.extended || frame.remote) {
    return;
  }
  present_ = true;
  const bus::Time built = time - tolerances_.bus_latency;
  if (built > disturbances_.in_touch_since()) {
    period_.judge_arrival(time, verdicts_.period);
  } else {
    expect_reports(time);
  }

  auto& [since, state, timeout, flags] = *stretch_;
  if (!judge_format(timed) || built <= since) {
    return;
  }
  const auto report = oscc::Report::of(frame);
  timeout.observe_report(time, report, verdicts_);
  state.observe_report(time, report, disturbances_, verdicts_);
  for (oscc::FlagMonitor& flag : flags) {
    flag.observe_report(time, report, state.last_enable(), verdicts_);
  }
}

// The reserved bytes are not judged: the released firmware never initialises them.
bool OsccJudge::judge_format(const bus::TimedFrame& timed) {
  const bus::Frame& frame = timed.frame;
  const auto describe = [&] {
    std::string text = fmt::format("the report at {} is ", stamp(timed.time));
    bus::append_frame(text, frame);
    return text;
  };
  if (!oscc::has_magic(frame)) {
    verdicts_.magic.fail({timed.time, Basis::one_frame}, describe);
    return false;
  }
  const bool sound = frame.size() == bus::kMaxDataBytes && frame.byte(2) <= 1 &&
                     frame.byte(3) <= 1 && frame.byte(4) <= (oscc::kSensorDtc | oscc::kOverrideDtc);
  const Basis basis = frame.size() == bus::kMaxDataBytes ? Basis::filled_in : Basis::one_frame;
  verdicts_.format.require(sound, {timed.time, basis}, describe);
  return sound;
}

void OsccJudge::append_notes(std::vector<Check>& checks, const oscc::Verdicts& verdicts) const {
  append_note(checks, Requirement::oscc_enable, "An enable had no effect", verdicts.refused_enables,
              "that is right only if a sensor channel read zero, which the frames do not show");
  append_note(checks, Requirement::oscc_timeout, "A timeout was reported that was not due",
              verdicts.untimely_timeouts,
              "either the module timed out wrongly, or another node sent ORIGIN = 1");
  append_note(
      checks, Requirement::oscc_fault_once, "A steering fault was reported while disabled",
      verdicts.surplus_faults,
      "either the module repeats or answers fault reports, or another node sent ORIGIN = 1");

  std::string ids;
  bus::Time first = bus::kNever;
  for (std::size_t index = 0; index < other_frames_.size(); ++index) {
    if (other_frames_[index].count > 0) {
      ids += fmt::format("{}0x{:03X}", ids.empty() ? "" : ", ",
                         other_protocol_.id_of(static_cast<Kind>(index)));
      first = std::min(first, other_frames_[index].first);
    }
  }
  if (!ids.empty()) {
    checks.push_back(
        {.name = "The host speaks the other version of OSCC",
         .status = Status::note,
         .time = first,
         .message = fmt::format(
             "the host speaks {}: frames came on {} from {}, and this {} module ignores them",
             bus::name_of(other_version(platform_)), ids, stamp(first), bus::name_of(platform_))});
  }
}

}  // namespace steertwin::spec
