#include "sim/scenario/readers/pid_reader.hpp"

#include "sim/catalog/signals.hpp"
#include "sim/scenario/readers/waveform_reader.hpp"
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

Waveform read_pid(const Json& value, bus::Platform platform) {
  const Json& body = value.children.front();
  const Fields fields{body, {"measured", "target", "kp", "ki", "kd", "offset", "min", "max"}};
  const auto number = [&fields](std::string_view key) {
    const Json* const found = fields.find(key);
    return found != nullptr ? std::optional{as_number(*found, kReasonable)} : std::nullopt;
  };
  const auto [slot, measured] = read_measured(fields.require("measured"), platform);
  const PidLaw law{.slot = slot,
                   .measured = measured,
                   .target = read_target(fields.require("target")),
                   .kp = as_number(fields.require("kp"), kReasonable),
                   .ki = number("ki").value_or(0),
                   .kd = number("kd").value_or(0),
                   .offset = number("offset").value_or(0),
                   .min = number("min"),
                   .max = number("max")};
  if (law.min && law.max && *law.min > *law.max) {
    throw JsonError{body, "its min is above its max"};
  }
  return waveform::Pid{std::make_shared<const PidLaw>(law)};
}

}  // namespace steertwin::sim
