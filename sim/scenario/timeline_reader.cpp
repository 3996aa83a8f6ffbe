#include "sim/scenario/timeline_reader.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <set>

#include "sim/input/limits.hpp"
#include "sim/scenario/caption.hpp"
#include "sim/scenario/fault_reader.hpp"
#include "sim/scenario/message_values.hpp"
#include "sim/scenario/waveform_reader.hpp"

namespace steertwin::sim {
namespace {

std::uint8_t read_dlc(const Json& value) {
  const double dlc = as_number(value, {0, 15});
  if (dlc != std::round(dlc)) {
    throw JsonError{value, "a DLC is a whole number"};
  }
  return static_cast<std::uint8_t>(dlc);
}

Time read_period(const Json& value) {
  const Time period = as_time(value);
  if (period < limits::kStreamPeriod) {
    throw JsonError{value, fmt::format("the period is under the limit of {} us",
                                       limits::kStreamPeriod.count())};
  }
  return period;
}

Waveform read_input_value(const Json& value, const Json* over, const InputInfo& info) {
  const Waveform waveform =
      over == nullptr ? read_waveform(value, info.labels)
                      : waveform::Ramp{.from = {}, .to = as_number(value), .span = as_time(*over)};
  if (std::holds_alternative<waveform::Counter>(waveform)) {
    throw JsonError{value, "only a signal of a stream can count"};
  }
  const Range extent = extent_of(waveform);
  for (const double end : {extent.min, extent.max}) {
    if (!info.range.holds(end)) {
      throw JsonError{value, out_of_range(end, info.range, info.unit)};
    }
  }
  const bool whole_step =
      std::holds_alternative<waveform::Constant>(waveform) && extent.min == std::round(extent.min);
  if (info.discrete && !whole_step) {
    throw JsonError{value, "this input takes a whole number, and changes at once"};
  }
  return waveform;
}

class TimelineReader {
 public:
  explicit TimelineReader(Scenario& scenario)
      : scenario_{&scenario}, messages_{bus::messages_of(scenario.config.platform)} {}

  /// Entries must come in the order in which they happen.
  void read(const Json& entry, Time at) {
    using Reader = void (TimelineReader::*)(const Json&);
    constexpr std::array<Reader, 6> kReaders{
        &TimelineReader::read_send, &TimelineReader::read_update, &TimelineReader::read_frame,
        &TimelineReader::read_stop, &TimelineReader::read_set,    &TimelineReader::read_fault};
    const Names keywords{"send", "update", "frame", "stop", "set", "fault"};
    const std::size_t kind = kind_of(entry, keywords);
    at_ = at;
    scenario_->captions.push_back({.time = at, .text = caption_of(entry, keywords[kind])});
    (this->*kReaders[kind])(entry);
  }

  void finish() {
    if (sets_angle_ && !sets_grip_) {
      scenario_->notes.emplace_back("driver.angle_deg has no effect while driver.grip is 0");
    }
    // The ends of faults were added with their beginnings.
    std::ranges::stable_sort(scenario_->timeline, {}, &TimedAction::time);
  }

 private:
  struct Stream {
    MessageValues values;
    std::uint8_t dlc = 0;
    bool running = true;
  };

  void add(Action action) { scenario_->timeline.push_back({at_, std::move(action)}); }

  [[nodiscard]] std::size_t command_named(const Json& name) const {
    Names commands;
    for (const bus::Message& message : messages_) {
      if (message.host_may_send()) {
        commands.push_back(message.name);
      } else if (same_name(as_text(name), message.name)) {
        throw JsonError{name, fmt::format("the host does not send {}; to forge one, use \"frame\"",
                                          message.name)};
      }
    }
    return *find_name(commands[as_choice(name, "message", commands)], names_in(messages_));
  }

  void read_send(const Json& entry) {
    const Fields fields{entry, {"at", "send", "signals", "every", "jitter", "dlc"}};
    const std::size_t message = command_named(fields.require("send"));
    Stream stream{.values = MessageValues{messages_[message], scenario_->config.platform},
                  .dlc = static_cast<std::uint8_t>(messages_[message].dlc)};
    if (const Json* signals = fields.find("signals")) {
      stream.values.update(*signals);
    }
    if (const Json* dlc = fields.find("dlc")) {
      stream.dlc = read_dlc(*dlc);
    }
    stream.values.check_length(stream.dlc);

    const Json* const jitter = fields.find("jitter");
    if (fields.find("every") == nullptr && jitter == nullptr) {
      add(action::SendFrame{stream.values.single_frame(stream.dlc)});
      return;
    }
    const action::StartStream start{.message = message,
                                    .period = read_period(fields.require("every")),
                                    .jitter = jitter != nullptr ? as_time(*jitter) : Time::zero(),
                                    .dlc = stream.dlc,
                                    .values = stream.values.all()};
    if (jitter != nullptr && start.jitter > start.period) {
      throw JsonError{*jitter, "the jitter cannot be longer than the period"};
    }
    add(start);
    streams_.insert_or_assign(message, std::move(stream));
  }

  void read_update(const Json& entry) {
    const Fields fields{entry, {"at", "update", "signals"}};
    const Json& name = fields.require("update");
    const auto found = streams_.find(command_named(name));
    if (found == streams_.end() || !found->second.running) {
      throw JsonError{name, "no stream of this message is running at that time"};
    }
    Stream& stream = found->second;
    add(action::UpdateStream{.message = found->first,
                             .values = stream.values.update(fields.require("signals"))});
    stream.values.check_length(stream.dlc);
  }

  void read_stop(const Json& entry) {
    const Fields fields{entry, {"at", "stop"}};
    const Json& name = fields.require("stop");
    const auto found = streams_.find(command_named(name));
    if (found == streams_.end()) {
      throw JsonError{name, "no stream of this message has been started by that time"};
    }
    found->second.running = false;
    add(action::StopStream{found->first});
  }

  void read_frame(const Json& entry) {
    const Fields fields{entry, {"at", "frame"}};
    add(action::SendFrame{as_frame(fields.require("frame"))});
  }

  void read_set(const Json& entry) {
    const Fields fields{entry, {"at", "set", "over"}};
    const Json* const over = fields.find("over");
    const std::span<const InputInfo> inputs = inputs_of(scenario_->config.platform);
    const Names names = names_in(inputs);
    for (const Json& member : as_object(fields.require("set"))) {
      const InputInfo& info =
          inputs[blaming(member, [&] { return index_of_name("input", member.key, names); })];
      const Waveform waveform = read_input_value(member, over, info);
      sets_angle_ = sets_angle_ || info.input == Input::driver_angle;
      sets_grip_ = sets_grip_ || info.input == Input::driver_grip;
      add(action::SetInput{.input = info.input, .waveform = waveform});
    }
  }

  void read_fault(const Json& entry) {
    auto [fault, duration] = read_fault_entry(entry, scenario_->config.platform);
    fault.handle = faults_read_++;
    // One that ends at this very instant does so first, as it was added first.
    fault_ends_.erase(fault_ends_.begin(), fault_ends_.upper_bound(at_));
    const Time end = duration ? at_ + *duration : kNever;
    fault_ends_.insert(end);
    scenario_->captions.back().fault_until = end;
    if (fault_ends_.size() > kMaxActiveFaults) {
      throw JsonError{entry,
                      fmt::format("more than the limit of {} faults at once", kMaxActiveFaults)};
    }
    add(action::SetFault{.fault = fault, .active = true});
    if (duration) {
      scenario_->timeline.push_back({end, action::SetFault{.fault = fault, .active = false}});
    }
  }

  Scenario* scenario_;
  std::span<const bus::Message> messages_;
  std::map<std::size_t, Stream> streams_;
  Time at_{};
  std::size_t faults_read_ = 0;
  std::multiset<Time> fault_ends_;
  bool sets_angle_ = false;
  bool sets_grip_ = false;
};

}  // namespace

void read_timeline(const Json& timeline, Scenario& scenario) {
  struct Entry {
    Time at{};
    const Json* json = nullptr;
  };
  std::vector<Entry> entries;
  for (const Json& entry : as_list(timeline)) {
    const Json* const at = find_member(entry, "at");
    entries.push_back({.at = at != nullptr ? as_time(*at) : Time::zero(), .json = &entry});
  }
  std::ranges::stable_sort(entries, {}, &Entry::at);

  TimelineReader reader{scenario};
  for (const Entry& entry : entries) {
    reader.read(*entry.json, entry.at);
  }
  reader.finish();

  const auto late = std::ranges::upper_bound(entries, scenario.duration, {}, &Entry::at);
  if (late != entries.end()) {
    scenario.notes.push_back(
        fmt::format("the action on line {} comes after the end of the run, and never happens",
                    late->json->line));
  }
}

}  // namespace steertwin::sim
