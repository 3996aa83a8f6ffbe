#include "sim/scenario/pid_reader.hpp"

#include "sim/catalog/signals.hpp"
#include "sim/scenario/waveform_reader.hpp"
#include "sim/timeline/pid.hpp"

namespace steertwin::sim {
namespace {

/// Far beyond any use, and small enough that no sum or product overflows.
constexpr Range kReasonable{-1e12, 1e12};

SignalInfo::OnBus read_measured(const Json& name, bus::Platform platform) {
  const std::span<const SignalInfo> signals = signals_of(platform);
  const SignalInfo& info = signals[as_choice(name, "signal", names_in(signals))];
  if (const auto* on_bus = std::get_if<SignalInfo::OnBus>(&info.origin)) {
    return *on_bus;
  }
  throw JsonError{name, "a host can measure only what is on the bus"};
}

Waveform read_target(const Json& value) {
  const Waveform target = read_waveform(value, {});
  const Range extent = extent_of(target);
  if (std::holds_alternative<waveform::Counter>(target)) {
    throw JsonError{value, "a target cannot count"};
  }
  if (!kReasonable.holds(extent.min) || !kReasonable.holds(extent.max)) {
    throw JsonError{value, "the target is beyond any signal's range"};
  }
  return target;
}

}  // namespace

bool is_pid(const Json& value) {
  return value.type == Json::Type::object && value.children.size() == 1 &&
         same_name(value.children.front().key, "pid");
}

Waveform read_pid(const Json& value, const bus::Signal& output, bus::Platform platform) {
  const Json& body = value.children.front();
  const Fields fields{body, {"measured", "target", "kp", "ki", "kd", "offset", "min", "max"}};
  const auto number_or = [&fields](std::string_view key, double by_default) {
    const Json* const number = fields.find(key);
    return number != nullptr ? as_number(*number, kReasonable) : by_default;
  };
  const auto [slot, measured] = read_measured(fields.require("measured"), platform);
  const auto [lowest, highest] = output.extremes(output.scale);
  const PidLaw law{.slot = slot,
                   .measured = measured,
                   .target = read_target(fields.require("target")),
                   .kp = as_number(fields.require("kp"), kReasonable),
                   .ki = number_or("ki", 0),
                   .kd = number_or("kd", 0),
                   .offset = number_or("offset", 0),
                   .output = {number_or("min", lowest), number_or("max", highest)}};
  if (law.output.min > law.output.max) {
    throw JsonError{body, "its min is above its max"};
  }
  return waveform::Pid{std::make_shared<const PidLaw>(law)};
}

}  // namespace steertwin::sim
