#include "spec/log/story/kit_causes.hpp"

#include <fmt/format.h>

#include <cmath>

#include "spec/conditions.hpp"
#include "spec/monitors/timeout_monitor.hpp"
#include "spec/pedals/pedal.hpp"
#include "spec/watchdog/layout.hpp"
#include "spec/watchdog/source.hpp"
#include "spec/watchdog/verdicts.hpp"

namespace steertwin::spec::log {
namespace {

using namespace std::chrono_literals;
using bus::Module;

/// Somewhat under the gate's 50 deg/s, as two reports give only a rough rate.
constexpr double kGateDegps = 30;

/// Wide enough for every module to have reported on the same moment, even if a report is lost.
Window around(const Entry& report) {
  return Window{report.time, report.time}.widened(2 * kReportPeriod + 5ms);
}

bool has_flag(const bus::Message& message, std::string_view name, const Entry& entry) {
  return (entry.frame.payload & Flags{message, {name}}.mask) != 0;
}

double value_of(const bus::Message& message, std::string_view name, const Entry& entry) {
  return message.signal(name).decode(entry.frame.payload);
}

}  // namespace

KitCauses::KitCauses(bus::Platform platform, const Tolerances& tolerances, const Excerpt& excerpt)
    : platform_{platform},
      tolerances_{tolerances},
      timeout_{command_timeout(tolerances)},
      excerpt_{&excerpt} {}

const bus::Message& KitCauses::command_of(Module module) const {
  constexpr std::array kNames{"SteeringCommand", "BrakeCommand", "ThrottleCommand", "GearCommand"};
  return message(kNames.at(bus::index_of(module)));
}

const bus::Message& KitCauses::report_of(Module module) const {
  constexpr std::array kNames{"SteeringReport", "BrakeReport", "ThrottleReport", "GearReport"};
  return message(kNames.at(bus::index_of(module)));
}

std::optional<Cause> KitCauses::own_flags(Module module, const Entry& report) const {
  const bus::Message& layout = report_of(module);
  const bool steering = module == Module::steering;
  if (has_flag(layout, "FLTPWR", report)) {
    return Cause{"the supply voltage is out of range", Party::car, {report}};
  }
  if (has_flag(layout, "FLT1", report) || has_flag(layout, "FLT2", report)) {
    return Cause{steering ? "torque sensor fault" : "pedal sensor fault", Party::module, {report}};
  }
  if (has_flag(layout, "FLTCAL", report)) {
    return Cause{"the steering calibration is lost", Party::car, {report}};
  }
  if (!has_flag(layout, "OVERRIDE", report)) {
    return std::nullopt;
  }
  const std::string how =
      steering
          ? fmt::format("the column torque now reads {:.2f} Nm", value_of(layout, "TORQUE", report))
          : fmt::format("the {}",
                        module == Module::shifter ? "lever was moved" : "pedal was pressed");
  return Cause{"driver override: " + how, Party::driver, {report}};
}

std::optional<Cause> KitCauses::kit_flags(const Entry& report) const {
  for (const Module module : bus::kModules) {
    const bus::Message& layout = report_of(module);
    const Window window =
        module == Module::shifter ? around(report).widened(kReportPeriod) : around(report);
    if (const auto shown =
            excerpt_->first(layout, window, with_bits(mask_of(layout, "OVERRIDE")))) {
      return Cause{
          fmt::format("a driver override is latched in the {} module", bus::name_of(module)),
          Party::driver,
          {*shown}};
    }
  }
  const bus::Message& steering = report_of(Module::steering);
  const Flags halting{steering, {"FLTPWR", "FLTWDC"}};
  if (const auto shown = excerpt_->first(steering, around(report), with_bits(halting.mask))) {
    return has_flag(steering, "FLTPWR", *shown) ? own_flags(Module::steering, *shown)
                                                : watchdog(*shown);
  }
  return vehicle_bus(report);
}

std::optional<Cause> KitCauses::vehicle_bus(const Entry& report) const {
  const Window window{report.time - Excerpt::kAhead, report.time + Excerpt::kAhead};
  for (const bus::Message* layout : {&message("MiscReport"), &report_of(Module::shifter)}) {
    if (const auto shown =
            excerpt_->first(*layout, window, with_bits(mask_of(*layout, "FLTBUS")))) {
      return Cause{"no data from the vehicle's bus", Party::car, {*shown}};
    }
  }
  return std::nullopt;
}

Cause KitCauses::trip(const Entry& report) const {
  Cause cause{"no frame shows why"};
  for (const Module module : watchdog::kControls) {
    cause = miscount(module, report.time).value_or(cause);
  }
  for (const Module pedal : watchdog::kPedals) {
    const bus::BitField source = report_of(pedal).signal("WDCSRC").bits;
    const auto shown =
        excerpt_->first(report_of(pedal), around(report), [&](const bus::Frame& frame) {
          return static_cast<std::size_t>(source.read(frame.payload)) >=
                 watchdog::kFirstSpecificSource;
        });
    if (shown) {
      cause = trip_source(source.read(shown->frame.payload), *shown);
      break;
    }
  }
  return cause;
}

Cause KitCauses::watchdog(const Entry& report) const {
  Cause cause = trip(report);
  cause.text = "the watchdog counter has tripped: " + cause.text;
  return cause;
}

std::optional<Cause> KitCauses::ok_button(const Entry& report) const {
  const bus::Message& layout = message("MiscReport");
  const Window window = Window{report.time, report.time}.widened(Excerpt::kAhead);
  if (const auto press = excerpt_->first(layout, window, with_bits(mask_of(layout, "LDOK")))) {
    return Cause{"the left OK button was pressed", Party::driver, {*press}};
  }
  return std::nullopt;
}

Cause KitCauses::trip_source(std::int64_t source, const Entry& report) const {
  const auto code = static_cast<std::size_t>(source);
  const Module culprit = watchdog::culprit_of(code);
  Cause cause{watchdog::source_text(code), Party::host, {report}};
  switch (watchdog::cause_of(code)) {
    case watchdog::Cause::count:
      if (const std::optional<Cause> step = miscount(culprit, report.time)) {
        cause.frames.insert(cause.frames.end(), step->frames.begin(), step->frames.end());
      }
      break;
    case watchdog::Cause::disable: {
      const bus::Message& layout = report_of(culprit);
      const auto shown =
          excerpt_->first(layout, around(report), with_bits(mask_of(layout, "FLTWDC")));
      if (const auto root = shown ? own_flags(culprit, *shown) : std::nullopt) {
        cause = {cause.text + "; " + root->text, root->party, {*shown, report}};
      }
      break;
    }
    case watchdog::Cause::command:
      break;
    case watchdog::Cause::report:
      cause.party = Party::module;
      break;
  }
  return cause;
}

std::optional<Cause> KitCauses::miscount(Module module, bus::Time time) const {
  const bus::Message& layout = command_of(module);
  const bus::BitField count = layout.signal("COUNT").bits;
  bool counting = false;
  std::optional<Cause> cause;
  std::optional<Entry> before = excerpt_->first(layout, {time - Excerpt::kBehind, time});
  while (const auto next =
             before ? excerpt_->first(layout, {before->time + 1ns, time}) : std::nullopt) {
    const std::int64_t from = count.read(before->frame.payload);
    const std::int64_t to = count.read(next->frame.payload);
    const std::int64_t step = (to - from) & count.max_raw();
    if (!cause && counting && (step == 0 || step > kLargestCountStep) &&
        time - next->time < 3 * kReportPeriod) {
      cause = {
          fmt::format("the {} command's COUNT went from {} to {}", bus::name_of(module), from, to),
          Party::host,
          {*before, *next}};
    }
    counting = counting || step != 0;
    before = next;
  }
  return cause;
}

std::optional<Cause> KitCauses::timeout(const Feed& feed, std::string_view noun, bus::Time since,
                                        const Entry& report) const {
  const auto lapsed = [noun](const Entry& before, const std::optional<Entry>& after) {
    Cause cause{fmt::format("no {} for 100 ms", noun), Party::host, {before}};
    if (after) {
      cause.text +=
          fmt::format("; the gap was {:.1f} ms", bus::to_milliseconds(after->time - before.time));
      cause.frames.push_back(*after);
    }
    return cause;
  };
  if (feed.lapse && feed.lapse->second.time >= since) {
    return lapsed(feed.lapse->first, feed.lapse->second);
  }
  if (!feed.last || feed.is_fresh(report.time)) {
    return std::nullopt;
  }
  const auto messages = bus::messages_of(platform_);
  const bus::Message& layout = *std::ranges::find(messages, feed.last->frame.id, &bus::Message::id);
  return lapsed(*feed.last, excerpt_->first(layout, {report.time, report.time + Excerpt::kAhead}));
}

std::optional<Cause> KitCauses::unsupported(Module module, const Entry& command) const {
  const std::int64_t type = command_of(module).signal("CMD_TYPE").bits.read(command.frame.payload);
  if (module == Module::steering) {
    if (type != 0 && platform_ == bus::Platform::ford_u6) {
      return Cause{"this platform does not support torque mode", Party::host, {command}};
    }
  } else if ((Pedal{platform_, module}.facts().supported_types >> type & 1U) == 0) {
    return Cause{"this platform does not support that CMD_TYPE", Party::host, {command}};
  }
  return std::nullopt;
}

std::optional<Cause> KitCauses::gate(const Entry& report) const {
  if (!applies_to(Requirement::steer_engage_gate, platform_)) {
    return std::nullopt;
  }
  const bus::Message& layout = report_of(Module::steering);
  const double torque_nm = value_of(layout, "TORQUE", report);
  if (std::abs(torque_nm) >= kGateNm - 0.1) {
    return Cause{fmt::format("engage gate: the column torque of {:.2f} Nm is not under {} Nm",
                             torque_nm, kGateNm),
                 Party::driver,
                 {report}};
  }
  const auto before =
      excerpt_->first(layout, {around(report).earliest, report.time - kReportPeriod / 2});
  const double rate_degps =
      before ? (value_of(layout, "ANGLE", report) - value_of(layout, "ANGLE", *before)) /
                   bus::to_seconds(report.time - before->time)
             : 0;
  if (std::abs(rate_degps) >= kGateDegps) {
    return Cause{
        fmt::format("engage gate: the wheel turns at about {:.0f} deg/s, and must be under 50",
                    std::abs(rate_degps)),
        Party::driver,
        {*before, report}};
  }
  return std::nullopt;
}

const bus::Message& KitCauses::message(std::string_view name) const {
  return bus::message_of(platform_, name);
}

}  // namespace steertwin::spec::log
