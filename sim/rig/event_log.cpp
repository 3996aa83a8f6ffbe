#include "sim/rig/event_log.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "spec/watchdog/source.hpp"

namespace steertwin::sim {
namespace {

using bus::Module;
using firmware::Cause;
using firmware::Transition;

/// Those whose wording holds no number.
std::string_view plain_cause(Cause cause) {
  // clang-format off
  switch (cause) {
    case Cause::host_disabled: return "the host sent EN = 0";
    case Cause::needs_rising_enable: return "EN has not risen since the last fault";
    case Cause::supply_fault: return "the supply voltage is out of range";
    case Cause::calibration_lost: return "the steering calibration is lost";
    case Cause::vehicle_bus_fault: return "no data from the vehicle's bus";
    case Cause::unlicensed: return "the module has no licence";
    case Cause::watchdog: return "the watchdog counter has tripped";
    case Cause::ulc_disabled: return "the ULC let go";
    case Cause::other_override: return "a driver override is latched in the kit";
    case Cause::preempted: return "the host's own pedal commands preempt it";
    case Cause::shift_in_progress: return "another shift is in progress";
    case Cause::shifter_cannot: return "a rotary shifter cannot make this shift";
    case Cause::car_refuses: return "the car needs the brake applied, or to stop first";
    case Cause::peer_fault: return "a fault report came from another module";
    case Cause::foreign: return "the firmware gave no cause";
    case Cause::module_hung: return "the module hung";
    case Cause::module_reset: return "the module was reset";
    case Cause::power_lost: return "the module lost power";
    default: return "it was asked to";
  }
  // clang-format on
}

}  // namespace

EventLog::EventLog(const RigConfig& config) : firmware_{config.firmware} {
  constexpr std::size_t kUsualEntries = 64;
  entries_.reserve(kUsualEntries);
  if (bus::is_oscc(config.platform)) {
    oscc_ = config.oscc;
  }
}

void EventLog::add(Time time, Module module, firmware::Event event,
                   std::string_view foreign_cause) {
  const bool worded = event.cause == Cause::foreign && !foreign_cause.empty();
  entries_.push_back({.time = time,
                      .module = module,
                      .event = event,
                      .wording = worded ? keep_wording(foreign_cause) : 0});
}

void EventLog::add(Time time, models::EpasFault fault) {
  const std::string_view cause = fault == models::EpasFault::jump
                                     ? "the voltages at its input jumped"
                                     : "the voltages at its input are an implausible pair";
  entries_.push_back({.time = time, .wording = keep_wording(cause)});
}

// A firmware has few causes, unless it puts numbers in them, and then a long search finds nothing.
std::uint32_t EventLog::keep_wording(std::string_view cause) {
  constexpr std::size_t kSearched = 32;
  const auto first = std::span{wordings_}.first(std::min(wordings_.size(), kSearched));
  if (const auto found = std::ranges::find(first, cause); found != first.end()) {
    return static_cast<std::uint32_t>(found - first.begin()) + 1;
  }
  wordings_.emplace_back(cause);
  return static_cast<std::uint32_t>(wordings_.size());
}

std::string EventLog::what(const Entry& entry) {
  const std::string_view module = bus::name_of(entry.module);
  switch (entry.event.transition) {
    case Transition::none:
      return "the EPAS latched a fault, and dropped assist";
    case Transition::engaged:
      return fmt::format("{} engaged", module);
    case Transition::refused:
      return entry.module == Module::shifter ? "shift refused"
                                             : fmt::format("{} engagement refused", module);
    case Transition::watchdog_tripped:
      return fmt::format("watchdog tripped in the {} module", module);
    case Transition::watchdog_cleared:
      return fmt::format("watchdog cleared in the {} module", module);
    case Transition::speed_control_started:
      return "ULC speed control started";
    case Transition::speed_control_stopped:
      return "ULC speed control stopped";
    default:
      return fmt::format("{} disengaged", module);
  }
}

std::string EventLog::cause(const Entry& entry) const {
  if (entry.wording > 0) {
    return wordings_[entry.wording - 1];
  }
  if (oscc_) {
    return oscc_cause(entry.event.cause);
  }
  if (entry.event.transition == Transition::watchdog_tripped) {
    return spec::watchdog::source_text(entry.event.watchdog_source);
  }
  if (entry.event.transition == Transition::watchdog_cleared) {
    return "the left OK button was pressed";
  }
  const bool steering = entry.module == Module::steering;
  switch (entry.event.cause) {
    case Cause::command_timeout:
      return fmt::format("no command for {} ms", command_timeout_ms(entry.module));
    case Cause::ulc_timeout:
      return fmt::format("no ULC command for {} ms", firmware_.steering.ulc.command_timeout_ms);
    case Cause::driver_override:
      return "driver override: " + override_cause(entry.module);
    case Cause::sensor_fault:
      return steering ? "torque sensor fault" : "pedal sensor fault";
    case Cause::unsupported_command:
      return steering ? "this platform does not support torque mode"
                      : "this platform does not support that CMD_TYPE";
    case Cause::gate_torque:
      return fmt::format("engage gate: the column torque is not under {} Nm",
                         firmware_.steering.gate_torque_nm);
    case Cause::gate_rate:
      return fmt::format("engage gate: the steering rate is not under {} deg/s",
                         firmware_.steering.gate_rate_degps);
    default:
      return std::string{plain_cause(entry.event.cause)};
  }
}

std::string EventLog::oscc_cause(Cause cause) const {
  switch (cause) {
    case Cause::host_disabled:
      return "the host sent a disable frame";
    case Cause::command_timeout:
      return fmt::format("no command for {} ms", oscc_->command_timeout_ms);
    case Cause::driver_override:
      return fmt::format("driver override: the sensor's channels differ by over {} counts",
                         oscc_->override_counts);
    case Cause::sensor_fault:
      return "torque sensor fault: a channel reads zero";
    default:
      return std::string{plain_cause(cause)};
  }
}

std::string EventLog::override_cause(Module module) const {
  if (module == Module::steering) {
    return fmt::format("the column torque reached {} Nm", firmware_.steering.override_torque_nm);
  }
  return module == Module::shifter ? "the lever was moved" : "the pedal was pressed";
}

float EventLog::command_timeout_ms(Module module) const {
  if (module == Module::steering) {
    return firmware_.steering.command_timeout_ms;
  }
  return (module == Module::brake ? firmware_.brake : firmware_.throttle).command_timeout_ms;
}

}  // namespace steertwin::sim
