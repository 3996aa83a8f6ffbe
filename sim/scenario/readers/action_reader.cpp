#include "sim/scenario/readers/action_reader.hpp"

#include <fmt/format.h>

#include <cmath>

#include "sim/input/limits.hpp"
#include "sim/scenario/readers/fault_reader.hpp"
#include "sim/scenario/readers/waveform_reader.hpp"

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

}  // namespace

ActionReader::Entry ActionReader::read(const Json& entry, Time at) {
  using Reader = Actions (ActionReader::*)(const Json&, Time);
  constexpr std::array<Reader, 6> kReaders{&ActionReader::read_send,  &ActionReader::read_update,
                                           &ActionReader::read_frame, &ActionReader::read_stop,
                                           &ActionReader::read_set,   &ActionReader::read_fault};
  const Names keywords{"send", "update", "frame", "stop", "set", "fault"};
  const std::size_t kind = kind_of(entry, keywords);
  return {.keyword = keywords[kind], .actions = (this->*kReaders[kind])(entry, at)};
}

std::size_t ActionReader::command_named(const Json& name) const {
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

ActionReader::Actions ActionReader::read_send(const Json& entry, Time at) {
  const Fields fields{entry, {"at", "send", "signals", "every", "jitter", "dlc"}};
  const std::size_t message = command_named(fields.require("send"));
  Stream stream{.values = MessageValues{messages_[message], platform_},
                .dlc = static_cast<std::uint8_t>(messages_[message].dlc)};
  if (const Json* dlc = fields.find("dlc")) {
    stream.dlc = read_dlc(*dlc);
  }
  if (const Json* signals = fields.find("signals")) {
    stream.values.update(*signals, stream.dlc);
  }

  const Json* const jitter = fields.find("jitter");
  if (fields.find("every") == nullptr && jitter == nullptr) {
    return {{at, action::SendFrame{stream.values.single_frame(stream.dlc, entry)}}};
  }
  const action::StartStream start{.message = message,
                                  .period = read_period(fields.require("every")),
                                  .jitter = jitter != nullptr ? as_time(*jitter) : Time::zero(),
                                  .dlc = stream.dlc,
                                  .values = stream.values.all()};
  if (jitter != nullptr && start.jitter > start.period) {
    throw JsonError{*jitter, "the jitter cannot be longer than the period"};
  }
  streams_.insert_or_assign(message, std::move(stream));
  return {{at, start}};
}

ActionReader::Actions ActionReader::read_update(const Json& entry, Time at) {
  const Fields fields{entry, {"at", "update", "signals"}};
  const Json& name = fields.require("update");
  const auto found = streams_.find(command_named(name));
  if (found == streams_.end() || !found->second.running) {
    throw JsonError{name, "no stream of this message is running at that time"};
  }
  MessageValues values = found->second.values;
  const action::UpdateStream update{
      .message = found->first,
      .values = values.update(fields.require("signals"), found->second.dlc)};
  found->second.values = std::move(values);
  return {{at, update}};
}

ActionReader::Actions ActionReader::read_stop(const Json& entry, Time at) {
  const Fields fields{entry, {"at", "stop"}};
  const Json& name = fields.require("stop");
  const auto found = streams_.find(command_named(name));
  if (found == streams_.end()) {
    throw JsonError{name, "no stream of this message has been started by that time"};
  }
  found->second.running = false;
  return {{at, action::StopStream{found->first}}};
}

// NOLINTNEXTLINE(readability-convert-member-functions-to-static): it is in the table of readers
ActionReader::Actions ActionReader::read_frame(const Json& entry, Time at) {
  const Fields fields{entry, {"at", "frame"}};
  return {{at, action::SendFrame{as_frame(fields.require("frame"))}}};
}

ActionReader::Actions ActionReader::read_set(const Json& entry, Time at) {
  const Fields fields{entry, {"at", "set", "over"}};
  const std::span<const InputInfo> inputs = inputs_of(platform_);
  const Names names = names_in(inputs);
  Actions actions;
  for (const Json& member : as_object(fields.require("set"))) {
    const InputInfo& info =
        inputs[blaming(member, [&] { return index_of_name("input", member.key, names); })];
    const Waveform waveform = read_input_value(member, fields.find("over"), info);
    actions.push_back({at, action::SetInput{.input = info.input, .waveform = waveform}});
  }
  return actions;
}

ActionReader::Actions ActionReader::read_fault(const Json& entry, Time at) {
  auto [fault, duration] = read_fault_entry(entry, platform_);
  // One that ends at this very instant does so first, as it was added first.
  fault_ends_.erase(fault_ends_.begin(), fault_ends_.upper_bound(at));
  if (fault_ends_.size() == kMaxActiveFaults) {
    throw JsonError{entry,
                    fmt::format("more than the limit of {} faults at once", kMaxActiveFaults)};
  }
  fault.handle = faults_read_++;
  fault_ends_.insert(duration ? at + *duration : kNever);
  Actions actions{{at, action::SetFault{.fault = fault, .active = true}}};
  if (duration) {
    actions.push_back({at + *duration, action::SetFault{.fault = fault, .active = false}});
  }
  return actions;
}

}  // namespace steertwin::sim
