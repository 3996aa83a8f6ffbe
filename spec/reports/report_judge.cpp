#include "spec/reports/report_judge.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <string>
#include <utility>

namespace steertwin::spec {
namespace {

constexpr std::int64_t kSteeringCode = 3;
/// On ford_u6 the brake module also answers for the brake lamp, in Version alone.
constexpr std::int64_t kBrakeLampCode = 6;

struct Sender {
  bus::Module module;
  std::int64_t code = 0;
};

std::vector<Sender> senders_of(bus::Platform platform, const bus::Message& message) {
  using enum bus::Module;
  if (!message.module_code) {
    return {{message.module}};
  }
  std::vector<Sender> senders{{steering, kSteeringCode}, {brake, 5}, {throttle, 2}, {shifter, 4}};
  if (platform == bus::Platform::ford_u6 && message.name == "Version") {
    senders.push_back({brake, kBrakeLampCode});
  }
  return senders;
}

bool is_status_report(const bus::Message& message) {
  return message.name == "SteeringReport" || message.module != bus::Module::steering;
}

bool may_be_forged(const Disturbances& disturbances) {
  return disturbances.active(Disturbance::bus_fault);
}

}  // namespace

ReportJudge::ReportJudge(bus::Platform platform, Tolerances tolerances)
    : latency_{tolerances.bus_latency}, judges_periods_{tolerances.complete_record} {
  for (const bus::Message& message : bus::messages_of(platform)) {
    if (message.sender != bus::Sender::module) {
      continue;
    }
    for (const Sender& sender : senders_of(platform, message)) {
      std::string name = message.module_code
                             ? fmt::format("{} with MODULE = {}", message.name, sender.code)
                             : std::string{message.name};
      streams_.push_back({.module = sender.module,
                          .by_clock_alone = !message.on_event && !message.module_code,
                          .verdict = is_status_report(message) ? 0U : 1U,
                          .format{message, tolerances},
                          .period{message, std::move(name), tolerances},
                          .message = &message,
                          .code = sender.code});
    }
  }
}

std::optional<std::size_t> ReportJudge::index_of(const bus::Message& message) const {
  const auto stream = std::ranges::find(streams_, &message, &Stream::message);
  if (stream == streams_.end()) {
    return std::nullopt;
  }
  return static_cast<std::size_t>(stream - streams_.begin());
}

void ReportJudge::power_up(bus::Module module, bus::Time time,
                           const KitDisturbances& disturbances) {
  for (Stream& stream : streams_) {
    stream.expected = stream.expected || stream.module == module;
  }
  restart(module, time, disturbances);
}

void ReportJudge::notice(bus::Module module, bus::Time time, bus::Time bus_idle_at,
                         const KitDisturbances& disturbances) {
  for (const Stream& stream : streams_) {
    if (stream.module == module) {
      stream.period.judge_silence(time, bus_idle_at, periods_.at(stream.verdict));
    }
  }
  restart(module, time, disturbances);
}

void ReportJudge::observe(std::size_t index, const bus::TimedFrame& timed,
                          const KitDisturbances& disturbances) {
  const bus::Message* message = streams_[index].message;
  if (!message->module_code) {
    judge(streams_[index], timed, disturbances.at(bus::index_of(message->module)));
    return;
  }
  // Firmware from before the field was filled in sends 0.
  const std::int64_t sent = message->module_code->read(timed.frame.payload);
  const std::int64_t code = sent == 0 ? kSteeringCode : sent;
  for (; index < streams_.size() && streams_[index].message == message; ++index) {
    if (streams_[index].code == code) {
      judge(streams_[index], timed, disturbances.at(bus::index_of(streams_[index].module)));
      return;
    }
  }
  if (may_be_forged(disturbances.front())) {
    return;
  }
  format_.fail(timed.time, [&] {
    return fmt::format("{} at {} has MODULE = {}, which is none of this kit's", message->name,
                       stamp(timed.time), code);
  });
}

void ReportJudge::append_checks(std::vector<Check>& checks, bus::Time end,
                                bus::Time bus_idle_at) const {
  auto periods = periods_;
  Verdict format = format_;
  for (const Stream& stream : streams_) {
    format.add_passes(stream.routine_frames);
    periods.at(stream.verdict).add_passes(stream.routine_frames);
    stream.period.judge_silence(end, bus_idle_at, periods.at(stream.verdict));
  }
  if (judges_periods_) {
    checks.insert(checks.end(), {periods[0].check(), periods[1].check()});
  }
  checks.push_back(format.check());
}

void ReportJudge::judge(Stream& stream, const bus::TimedFrame& timed,
                        const Disturbances& disturbances) {
  if (!may_be_forged(disturbances)) {
    stream.format.judge(timed, disturbances, format_);
  }
  if (!stream.expected) {
    // A log can start just after a power-up.
    stream.period.allow_jump(timed.time);
  }
  if (stream.message->on_event && timed.frame.payload != stream.last_payload) {
    stream.period.allow_early();
  }
  stream.expected = true;
  stream.last_payload = timed.frame.payload;

  if (timed.time - latency_ > disturbances.in_touch_since()) {
    stream.period.judge_arrival(timed.time, periods_.at(stream.verdict));
  } else {
    expect(stream, timed.time, disturbances);
  }
}

void ReportJudge::restart(bus::Module module, bus::Time time, const KitDisturbances& disturbances) {
  for (Stream& stream : streams_) {
    stream.period.allow_jump(time + Disturbances::kBusRecovery);
    if (stream.module == module && stream.expected) {
      expect(stream, time, disturbances.at(bus::index_of(module)));
    }
  }
}

void ReportJudge::expect(Stream& stream, bus::Time time, const Disturbances& disturbances) {
  stream.period.expect_from(std::max(time, disturbances.in_touch_since()));
}

}  // namespace steertwin::spec
