#include "sim/scenario/readers/message_values.hpp"

#include <fmt/format.h>

#include <cmath>

#include "sim/scenario/readers/pid_reader.hpp"
#include "sim/scenario/readers/waveform_reader.hpp"

namespace steertwin::sim {
namespace {

/// Why a value cannot be sent, or nothing.
std::optional<std::string> misfit(double value, const bus::Signal& signal,
                                  const bus::Scale& scale) {
  const auto [lowest, highest] = signal.extremes(scale);
  const Range range{lowest, highest};
  if (signal.bits.is_float) {
    return range.holds(value) ? std::nullopt : std::optional{out_of_range(value, range, "")};
  }
  const double half_step = (scale.to_physical(1) - scale.to_physical(0)) / 2;
  if (value <= range.min - half_step || value >= range.max + half_step) {
    return fmt::format("{}, which is what the {} bits of {} can hold",
                       out_of_range(value, range, scale.unit), signal.bits.length, signal.name);
  }
  if (scale.unit.empty() && half_step == 0.5 && value != std::round(value)) {
    return fmt::format("{} takes a whole number, not {}", signal.name, value);
  }
  if (signal.zero_means && value != 0 && scale.to_raw(value) == 0) {
    return fmt::format("{} would round to 0, which for {} means {} {}", value, signal.name,
                       *signal.zero_means, scale.unit);
  }
  return std::nullopt;
}

bool is_selector(const bus::Signal& signal, const bus::Message& message) {
  return std::ranges::any_of(message.signals, [&signal](const bus::Signal& other) {
    return !other.variants.empty() && other.selector.mask() == signal.bits.mask();
  });
}

void check_reach(const Json& member, const Waveform& value, const bus::Signal& signal,
                 std::uint8_t dlc) {
  const auto* const constant = std::get_if<waveform::Constant>(&value);
  if ((constant == nullptr || constant->value != 0) && signal.bits.start_bit >= 8 * dlc) {
    throw JsonError{member, fmt::format("a frame of {} bytes does not reach this signal", dlc)};
  }
}

}  // namespace

MessageValues::MessageValues(const bus::Message& message, bus::Platform platform)
    : message_{&message}, platform_{platform} {
  for (const bus::Signal& signal : message.signals) {
    values_.emplace_back(waveform::Constant{signal.preset});
  }
}

std::vector<action::SignalValue> MessageValues::update(const Json& signals, std::uint8_t dlc) {
  const Names names = names_in(message_->signals);
  std::vector<action::SignalValue> changed;
  for (const Json& member : as_object(signals)) {
    const std::size_t index =
        blaming(member, [&] { return index_of_name("signal", member.key, names); });
    const bus::Signal& signal = message_->signals[index];
    values_[index] =
        is_pid(member) ? read_pid(member, platform_) : read_waveform(member, signal.labels);
    check_reach(member, values_[index], signal, dlc);
    if (!std::holds_alternative<waveform::Constant>(values_[index]) &&
        is_selector(signal, *message_)) {
      throw JsonError{member, "it selects another signal's unit, so it takes a plain value"};
    }
    if (signal.bits.is_float && std::holds_alternative<waveform::Counter>(values_[index])) {
      throw JsonError{member, "a floating-point signal cannot count"};
    }
    changed.push_back({.signal = index, .waveform = values_[index]});
  }

  // A new selector gives values from earlier actions a new scale too.
  const std::uint64_t selectors = selector_payload();
  for (std::size_t index = 0; index < values_.size(); ++index) {
    const Json* const member = find_member(signals, names[index]);
    check_fit(index, selectors, member != nullptr ? *member : signals);
  }
  return changed;
}

std::uint64_t MessageValues::selector_payload() const {
  std::uint64_t payload = 0;
  for (std::size_t index = 0; index < values_.size(); ++index) {
    if (is_selector(message_->signals[index], *message_)) {
      message_->signals[index].encode(payload, extent_of(values_[index]).min);
    }
  }
  return payload;
}

void MessageValues::check_fit(std::size_t index, std::uint64_t selectors,
                              const Json& blamed) const {
  const bus::Signal& signal = message_->signals[index];
  const Range extent = extent_of(values_[index]);
  for (const double value : {extent.min, extent.max}) {
    if (const auto cause = misfit(value, signal, signal.scale_in(selectors))) {
      throw JsonError{blamed, *cause};
    }
  }
}

std::vector<action::SignalValue> MessageValues::all() const {
  std::vector<action::SignalValue> values;
  values.reserve(values_.size());
  for (std::size_t index = 0; index < values_.size(); ++index) {
    values.push_back({.signal = index, .waveform = values_[index]});
  }
  return values;
}

bus::Frame MessageValues::single_frame(std::uint8_t dlc, const Json& entry) const {
  bus::Frame frame{.id = message_->id, .dlc = dlc, .payload = selector_payload()};
  for (std::size_t index = 0; index < values_.size(); ++index) {
    const auto* const constant = std::get_if<waveform::Constant>(&values_[index]);
    if (constant == nullptr) {
      const Json& signals = *find_member(entry, "signals");
      throw JsonError{*find_member(signals, message_->signals[index].name),
                      "only a stream can follow a waveform; add \"every\""};
    }
    message_->signals[index].encode(frame.payload, constant->value);
  }
  frame.payload &= bus::payload_mask(frame.size());
  return frame;
}

}  // namespace steertwin::sim
