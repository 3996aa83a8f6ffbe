#include "spec/steering/setpoint_monitor.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <string>

#include "spec/conditions.hpp"

namespace steertwin::spec {
namespace {

constexpr double kMaxTorqueNm = 5;

std::string setpoint_text(double setpoint, bool torque_mode) {
  return fmt::format("{} {}", setpoint, torque_mode ? "Nm" : "deg");
}

}  // namespace

SetpointMonitor::SetpointMonitor(bus::Platform platform, const SteeringDecoder& decoder)
    : decoder_{decoder},
      has_torque_mode_{has_torque_mode(platform)},
      range_deg_{steering_range_deg(platform)},
      range_{Requirement::steer_range, "CMD shows the commanded angle, clamped to the range"},
      torque_mode_{Requirement::steer_torque_mode,
                   has_torque_mode_ ? "A torque command engages in torque mode, with up to 5 Nm"
                                    : "A torque command does not engage"} {}

void SetpointMonitor::judge_limits(bus::Time time, const SteeringReport& report) {
  if (report.torque_mode && !has_torque_mode_) {
    torque_mode_.fail({time, Basis::one_frame}, [&] {
      return fmt::format("TMODE = 1 at {}, on a platform without torque mode", stamp(time));
    });
    return;
  }
  const double limit = limit_in(report.torque_mode);
  if (std::abs(report.setpoint.value_or(0)) > limit) {
    (report.torque_mode ? torque_mode_ : range_).fail(time, [&] {
      return fmt::format("CMD is {} at {}, beyond the limit of {}",
                         setpoint_text(*report.setpoint, report.torque_mode), stamp(time),
                         setpoint_text(limit, report.torque_mode));
    });
  }
}

void SetpointMonitor::observe(const Evidence& evidence, const SteeringReport& report,
                              ControlVerdicts& verdicts) {
  const auto candidates = evidence.commands.candidates;
  if (candidates.front().unknown() || evidence.host_may_be_replaced) {
    return;
  }
  if (std::ranges::none_of(candidates, &Command::asks_to_engage)) {
    judge_unsupported(evidence);
  } else if (evidence.status.enabled && report.setpoint) {
    judge_echo(evidence, report, verdicts);
  }
}

void SetpointMonitor::judge_unsupported(const Evidence& evidence) {
  const auto candidates = evidence.commands.candidates;
  const auto request = std::ranges::find_if(candidates, &Command::enable);
  if (request == candidates.end()) {
    return;
  }
  const bus::Time time = evidence.timing.time;
  const ModuleStatus& status = evidence.status;
  if (status.enabled) {
    torque_mode_.fail(time, [&] {
      return fmt::format("EN = 1 at {} on the torque command of {}, which the platform lacks",
                         stamp(time), stamp(request->time));
    });
  } else if (!status.timed_out && !status.overridden && !status.faulted) {
    torque_mode_.pass(time);
  }
}

void SetpointMonitor::judge_echo(const Evidence& evidence, const SteeringReport& report,
                                 ControlVerdicts& verdicts) {
  const bus::Time time = evidence.timing.time;
  const CommandView& commands = evidence.commands;
  const auto echoed = std::ranges::find_if(commands.candidates, [&](const Command& command) {
    return command.asks_to_engage && echoes(report, command.payload);
  });
  if (echoed != commands.candidates.end()) {
    if (report.torque_mode) {
      torque_mode_.pass(time);
    } else if (std::abs(*report.setpoint) == range_deg_) {
      range_.pass(time);
    }
    return;
  }

  // Of several candidates, one in the reported mode makes the smaller fault.
  auto command = std::ranges::find_if(commands.candidates, [&](const Command& candidate) {
    return candidate.asks_to_engage &&
           decoder_.is_torque_command(candidate.payload) == report.torque_mode;
  });
  if (command == commands.candidates.end()) {
    command = std::ranges::find_if(commands.candidates, &Command::asks_to_engage);
  }
  const bool torque_command = decoder_.is_torque_command(command->payload);
  const bool stray_explains =
      commands.stray_is_newest() && echoes(report, commands.last_stray.timed.frame.payload);
  Verdict& verdict = torque_command || report.torque_mode ? torque_mode_ : range_;
  const Basis basis = torque_command == report.torque_mode ? Basis::filled_in : Basis::sequence;
  verdicts.fail_or_blame_stray(verdict, basis, stray_explains, evidence, [&] {
    return fmt::format("CMD is {} at {}, but the command of {} at {} should show as {}",
                       setpoint_text(*report.setpoint, report.torque_mode), stamp(time),
                       setpoint_text(decoder_.setpoint(command->payload), torque_command),
                       stamp(command->time),
                       setpoint_text(clamped_setpoint(command->payload), torque_command));
  });
}

double SetpointMonitor::limit_in(bool torque_mode) const {
  return torque_mode ? kMaxTorqueNm : range_deg_;
}

double SetpointMonitor::clamped_setpoint(std::uint64_t command_payload) const {
  const double limit = limit_in(decoder_.is_torque_command(command_payload));
  return std::clamp(decoder_.setpoint(command_payload), -limit, limit);
}

bool SetpointMonitor::echoes(const SteeringReport& report, std::uint64_t command_payload) const {
  // SCMD and CMD have the same scales, so equal raw values decode to equal numbers.
  return report.torque_mode == decoder_.is_torque_command(command_payload) &&
         report.setpoint == clamped_setpoint(command_payload);
}

}  // namespace steertwin::spec
