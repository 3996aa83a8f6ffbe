#include "sim/servo/bench.hpp"

#include <fmt/format.h>

namespace steertwin::sim::servo {
namespace {

using namespace std::chrono_literals;

constexpr Time kCommandPeriod = 20ms;
constexpr Time kLeadIn = 500ms;

Scenario cruise(const Scenario& base, double speed_mps) {
  Scenario scenario;
  scenario.config = base.config;
  scenario.seed = base.seed;
  scenario.initial = {.speed_mps = speed_mps, .gear = speed_mps < 0 ? Gear::reverse : Gear::drive};
  return scenario;
}

}  // namespace

Bench::Bench(const Scenario& base, double speed_mps)
    : player_{cruise(base, speed_mps)},
      sensor_{base.config.plant.sensor},
      message_{&bus::message_of(base.config.platform, "SteeringCommand")},
      frame_{.id = message_->id, .dlc = 8} {
  message_->signal("EN").encode(frame_.payload, 1);
  while (now_ < kLeadIn) {
    step();
  }
  if (!player_.rig().steering_pins().relay_closed) {
    throw Interrupted{"steering did not engage"};
  }
}

void Bench::command(double angle_deg, double max_rate_degps) {
  message_->signal("SCMD").encode(frame_.payload, angle_deg);
  message_->signal("SVEL").encode(frame_.payload, max_rate_degps);
}

void Bench::inject(double torque_nm) {
  player_.inject(torque_nm * sensor_.sensitivity_v_per_nm);
}

void Bench::load_rack(double torque_nm) {
  const Fault fault{.kind = FaultKind::road_impulse, .amount = torque_nm};
  player_.schedule({player_.soonest(), action::SetFault{.fault = fault}});
}

void Bench::step() {
  if (now_ % kCommandPeriod == 0ms) {
    player_.schedule({player_.soonest(), action::SendFrame{frame_}});
  }
  now_ += kPlantStep;
  while (!player_.is_past(now_)) {
    player_.advance(now_, 0);
  }
  if (player_.halted()) {
    throw Interrupted{player_.halt()->message};
  }
  const EventLog& events = player_.rig().events();
  for (const EventLog::Entry& entry : events.entries()) {
    if (entry.event.transition != firmware::Transition::engaged) {
      throw Interrupted{fmt::format("{}: {}", EventLog::what(entry), events.cause(entry))};
    }
  }
}

double Bench::command_deg() const {
  return message_->signal("SCMD").decode(frame_.payload);
}

double Bench::angle_deg() const {
  return player_.rig().state().column.wheel.angle_rad * models::kDegPerRad;
}

double Bench::epas_input_nm() const {
  return sensor_.torque_nm(player_.rig().car().latched().spoofed.value_or(sensor_.centre_v));
}

void Traces::record(Bench& bench, int steps) {
  for (int step = 0; step < steps; ++step) {
    command_deg.push_back(bench.command_deg());
    angle_deg.push_back(bench.angle_deg());
    column_torque_nm.push_back(bench.column_torque_nm());
    epas_input_nm.push_back(bench.epas_input_nm());
    bench.step();
  }
}

}  // namespace steertwin::sim::servo
