#include "firmware_core/ulc/ulc.hpp"

#include "firmware_core/shifter/shifter_module.hpp"

namespace steertwin::firmware {
namespace {

constexpr std::uint32_t kCyclePhaseTicks = 8;

float bounded(float value, Ulc::Bounds bounds) {
  return std::max(std::min(value, bounds.highest), bounds.lowest);
}

bool suits(Gear gear, float speed_mps) {
  return speed_mps < 0.0F ? gear == Gear::reverse : gear == Gear::drive || gear == Gear::low;
}

}  // namespace

Ulc::Ulc(const Config& config, float max_angle_deg)
    : config_{config},
      speed_{config.speed},
      yaw_{config.yaw, max_angle_deg},
      link_{config.preemption_ms},
      cycle_{kUlcCycleMs, kCyclePhaseTicks},
      command_timer_{config.command_timeout_ms},
      limits_timer_{config.limits_timeout_ms} {}

void Ulc::receive(const ReceivedFrame& received, const KitFrame& frame) {
  const auto& [can, time_us] = received;
  link_.observe(frame, can.payload, time_us);
  if (is_message(can, kUlcCommandId) && can.dlc >= 8) {
    watch_timeouts(time_us);
    const UlcCommand command = decode_ulc_command(can.payload);
    steer_.rose = steer_.rose || (command.steer && !command_.steer);
    drive_.rose = drive_.rose || (command.pedals && !command_.pedals);
    clear_requested_ = clear_requested_ || command.clear;
    command_ = command;
    command_.speed_mps = bounded(command.speed_mps, config_.speed_mps);
    command_changed_ = true;
    command_timer_.start(time_us);
  } else if (is_message(can, kUlcConfigurationId) && can.dlc >= 8) {
    limits_ = decode_ulc_limits(can.payload);
    limits_timer_.start(time_us);
  }
}

const Ulc::Steering& Ulc::update(const ModuleInputs& inputs, const Surroundings& kit,
                                 ModuleOutputs& outputs) {
  const VehicleData& vehicle = *inputs.vehicle;
  watch_timeouts(inputs.now_us);
  link_.watch_hosts(inputs.now_us);
  send_clear(inputs, kit, outputs.outbox);

  const Cause stop = reason_to_stop(kit);
  const bool was_driving = drive_.active;
  steering_.enable_rose = steer_.rose;
  steering_.chime = stop == Cause::ulc_timeout && (steer_.active || drive_.active);
  steer_.update(command_.steer, stop, kit.fault != Cause::none, kit.host_steers);
  drive_.update(command_.pedals, stop, kit.fault != Cause::none, link_.preempted());

  const bool cycle_due = cycle_.due();
  if (cycle_due || !started_) {
    run_cycle(vehicle, drive_.active && started_);
    started_ = true;
  }
  if (steer_.active && (cycle_due || command_changed_ || !steering_.active)) {
    steering_.angle_deg = yaw_.angle_deg(command_, vehicle);
    steering_.max_rate_degps = yaw_.max_rate_degps();
  }
  command_changed_ = false;
  steering_.active = steer_.active;
  steering_.why_not = stop == Cause::none ? Cause::ulc_disabled : stop;

  run_pedals(inputs, was_driving, stop, outputs);
  timeout_was_unreported_ = timeout_unreported_;
  if (cycle_due) {
    outputs.outbox.push(encode(report(vehicle, kit.overridden)));
    timeout_unreported_ = false;
  }
  return steering_;
}

void Ulc::Enable::update(bool asked, Cause stop, bool faulty, bool host_in_control) {
  needs_rise = faulty || (needs_rise && !rose);
  rose = false;
  const bool would_act = asked && stop == Cause::none && !needs_rise;
  active = would_act && !host_in_control;
  preempted = would_act && host_in_control;
}

void Ulc::watch_timeouts(Microseconds now_us) {
  timeout_unreported_ = command_timer_.expire(now_us) || timeout_unreported_;
  if (limits_timer_.expire(now_us)) {
    limits_ = {};
  }
}

Cause Ulc::reason_to_stop(const Surroundings& kit) const {
  if (timed_out()) {
    return Cause::ulc_timeout;
  }
  if (kit.overridden) {
    return Cause::other_override;
  }
  return kit.fault;
}

void Ulc::run_cycle(const VehicleData& vehicle, bool driving) {
  const UlcLimits limits = limits_at(vehicle.speed_mps());
  yaw_.update(vehicle, limits);
  if (driving) {
    const float target = target_mps(vehicle);
    follows_command_ = target == command_.speed_mps;
    pedals_ = speed_.step(target, limits, vehicle);
  } else {
    // It keeps pedals at the ready that would hold the speed, for the moment that it takes over.
    speed_.stand_by(vehicle);
    pedals_ = SpeedControl{speed_}.step(vehicle.speed_mps(), limits, vehicle);
  }
}

void Ulc::run_pedals(const ModuleInputs& inputs, bool was_active, Cause stop,
                     ModuleOutputs& outputs) {
  shift_pause_.expire(inputs.now_us);
  if (drive_.active) {
    link_.drive(pedals_, outputs.outbox);
    if (const Gear gear = gear_to_request(*inputs.vehicle); gear != Gear::none) {
      outputs.outbox.push(gear_command(gear, false));
      shift_pause_.start(inputs.now_us);
    }
  } else if (was_active) {
    link_.release(outputs.outbox);
    speed_.stand_by(*inputs.vehicle);
  } else if (drive_.preempted) {
    link_.bridge(inputs.now_us, outputs.outbox);
  }

  if (drive_.active && !was_active) {
    outputs.log({.transition = Transition::speed_control_started});
  } else if (was_active && !drive_.active) {
    const Cause asked = drive_.preempted ? Cause::preempted : Cause::ulc_disabled;
    outputs.log({.transition = Transition::speed_control_stopped,
                 .cause = stop == Cause::none ? asked : stop});
  }
}

void Ulc::send_clear(const ModuleInputs& inputs, const Surroundings& kit, Outbox& outbox) {
  clear_pause_.expire(inputs.now_us);
  steering_.clear = clear_requested_ && kit.overridden && kit.fault != Cause::watchdog;
  clear_requested_ = false;
  if (!steering_.clear || clear_pause_.running()) {
    return;
  }
  for (const Module pedal : {Module::brake, Module::throttle}) {
    CanFrame frame = encode(pedal, PedalCommand{.request = {.clear = true}, .from_ulc = true});
    frame.dlc = kClearOnlyDlc;
    outbox.push(frame);
  }
  outbox.push(gear_command(Gear::none, true));
  clear_pause_.start(inputs.now_us);
}

UlcLimits Ulc::limits_at(float speed_mps) const {
  const auto resolved = [](float asked, Bounds bounds, float by_default) {
    return asked == 0.0F ? by_default : bounded(asked, bounds);
  };
  const float table_mps2 = interpolate(
      config_.default_accel_mps2, std::max(std::abs(speed_mps), std::abs(speed_.reference_mps())));
  return {
      .accel_mps2 = resolved(limits_.accel_mps2, config_.accel_mps2, table_mps2),
      .decel_mps2 = resolved(limits_.decel_mps2, config_.decel_mps2, config_.default_decel_mps2),
      .lateral_mps2 =
          resolved(limits_.lateral_mps2, config_.lateral_mps2, config_.default_lateral_mps2),
      .angular_radps2 =
          resolved(limits_.angular_radps2, config_.angular_radps2, config_.default_angular_radps2)};
}

float Ulc::target_mps(const VehicleData& vehicle) const {
  const bool in_gear =
      suits(vehicle.gear, command_.speed_mps) && vehicle.selected_gear == vehicle.gear;
  const bool must_stop_first = command_.speed_mps * speed_.reference_mps() < 0.0F;
  return in_gear && !must_stop_first ? command_.speed_mps : 0.0F;
}

Gear Ulc::gear_to_request(const VehicleData& vehicle) const {
  const bool needed =
      command_.speed_mps != 0.0F && !suits(vehicle.selected_gear, command_.speed_mps);
  if (!needed || shift_pause_.running()) {
    return Gear::none;
  }
  const bool permitted =
      command_.may_shift && (vehicle.gear != Gear::park || command_.may_leave_park);
  const bool ready =
      vehicle.speed_centikph == 0 && vehicle.braked() && vehicle.selected_gear == vehicle.gear;
  if (!permitted || !ready) {
    return Gear::none;
  }
  return command_.speed_mps < 0.0F ? Gear::reverse : Gear::drive;
}

UlcReport Ulc::report(const VehicleData& vehicle, bool overridden) const {
  return {.speed_reference_mps = speed_.reference_mps(),
          .speed_mps = vehicle.speed_mps(),
          .accel_reference_mps2 = speed_.reference_mps2(),
          .accel_mps2 = vehicle[CarSignal::accel_over_ground],
          .max_angle_deg = yaw_.max_angle_deg(),
          .max_rate_degps = yaw_.max_rate_degps(),
          .timed_out = timed_out(),
          .pedals = drive_.active,
          .tight = speed_.tight() && follows_command_,
          .overridden = overridden,
          .steer = steer_.active,
          .curvature_mode = command_.curvature_mode,
          .steering_preempted = steer_.preempted,
          .pedals_preempted = drive_.preempted};
}

}  // namespace steertwin::firmware
