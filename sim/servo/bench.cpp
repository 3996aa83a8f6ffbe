#include "sim/servo/bench.hpp"

namespace steertwin::sim::servo {
namespace {

using namespace std::chrono_literals;

constexpr Time kCommandPeriod = 20ms;
constexpr Time kLeadIn = 500ms;

}  // namespace

Bench::Bench(const Scenario& base, double speed_mps)
    : player_{cruising(base, speed_mps)},
      sensor_{base.config.plant.sensor},
      commands_{base.config.platform},
      frame_{commands_.frame(0, 0)} {
  while (now_ < kLeadIn) {
    step();
  }
  if (!player_.rig().steering_pins().relay_closed) {
    throw Interrupted{"steering did not engage"};
  }
}

void Bench::command(double angle_deg, double max_rate_degps) {
  frame_ = commands_.frame(angle_deg, max_rate_degps);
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
  if (const auto interruption = first_interruption(player_.rig().events())) {
    throw Interrupted{interruption->text};
  }
}

double Bench::command_deg() const {
  return commands_.angle_deg_in(frame_);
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
