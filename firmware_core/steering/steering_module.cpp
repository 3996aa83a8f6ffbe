#include "firmware_core/steering/steering_module.hpp"

namespace steertwin::firmware {
namespace {

/// Off the round times at which hosts tend to send.
constexpr std::uint32_t kReportPhaseTicks = 3;
constexpr std::uint32_t kFlashTicks = 256;

bool was_asked_for(Cause cause) {
  // The ULC sounds its own chime for a timeout, and another module's override has sounded one.
  return cause == Cause::host_disabled || cause == Cause::ulc_disabled ||
         cause == Cause::ulc_timeout || cause == Cause::other_override;
}

/// All that the decisions take from a sample of the car, other than in the ULC's cycle.
std::uint16_t gist(const VehicleData& vehicle) {
  return static_cast<std::uint16_t>(
      Watchdog::gist(vehicle) | put_flag(vehicle.steering_calibrated, 2) |
      put_flag(vehicle.speed_centikph == 0, 3) | put_flag(vehicle.braked(), 4) |
      put_bits(static_cast<int>(vehicle.gear), 5, 3) |
      put_bits(static_cast<int>(vehicle.selected_gear), 8, 3));
}

}  // namespace

SteeringModule::SteeringModule(const Config& config, const KitConfig& kit)
    : config_{config},
      licensed_{kit.license.enabled},
      supply_{kit},
      torque_{kit.sensor},
      vehicle_input_{kit.vehicle_timeout_ms},
      supervisor_{config.command_timeout_ms},
      watchdog_{kit.watchdog, Module::steering},
      wheel_{config.wheel, config.override_torque_nm},
      ulc_{config.ulc, config.max_angle_deg},
      turn_signal_{config.turn_signal_timeout_ms},
      telemetry_{config.telemetry},
      identity_{kit, Module::steering},
      report_timer_{config.report_period_ms, kReportPhaseTicks},
      chime_{config.chime_ms},
      alert_{config.chime_ms} {}

const SteeringModule::Outputs& SteeringModule::tick(const ModuleInputs& inputs, AngleLaw* law) {
  outputs_.start_tick();
  torque_.update(inputs.adc);
  vehicle_input_.update(inputs);

  // The servo needs every tick, but the rest only those in which something has happened.
  const Senses senses{
      .driver_active = driver_active(),
      .sensor_fault = torque_.channels().any_fault(),
      .supply_fault = supply_.excludes(inputs.supply_mv),
      .vehicle_missing = vehicle_input_.missing(),
      .vehicle_gist = vehicle_input_.fresh() ? gist(*inputs.vehicle) : senses_.vehicle_gist};
  if (napped_ticks_ < nap_ticks_ && senses == senses_ && all_routine(inputs)) {
    ++napped_ticks_;
    for (const ReceivedFrame& received : inputs.frames) {
      overhear(KitFrame{received.frame}, received.time_us);
    }
  } else {
    senses_ = senses;
    decide(inputs);
  }
  outputs_.dac = wheel_.update(supervisor_.engaged() ? &command() : nullptr, inputs, torque_,
                               vehicle_input_, law);

  if (report_timer_.due()) {
    outputs_.outbox.push(encode(report(*inputs.vehicle)));
    supervisor_.on_report_built();
    peers_.update(inputs.now_us);
  }
  telemetry_.update(*inputs.vehicle, vehicle_input_, outputs_.turn_signal, outputs_.outbox);
  identity_.update(inputs, outputs_.outbox);
  return outputs_;
}

bool SteeringModule::all_routine(const ModuleInputs& inputs) const {
  return std::ranges::all_of(inputs.frames, [this](const ReceivedFrame& received) {
    const KitFrame frame{received.frame};
    return frame.is_report() && watchdog_.is_routine(frame);
  });
}

void SteeringModule::decide(const ModuleInputs& inputs) {
  ulc_.skip(napped_ticks_);
  for (const ReceivedFrame& received : inputs.frames) {
    receive(received);
  }
  const bool was_overridden = supervisor_.overridden();
  watchdog_.update(inputs, outputs_);
  supervise(inputs);
  show_warnings(inputs.now_us);
  outputs_.relay_closed = supervisor_.engaged();
  const PeerFlags& peers = peers_.flags();
  outputs_.turn_signal = turn_signal_.update(
      inputs.now_us, supervisor_.overridden() || peers.overridden(Module::brake) ||
                         peers.overridden(Module::throttle) || watchdog_.tripped());

  // The ULC learns of what the supervisor did a tick later, and the lamps count ticks.
  Nap nap{inputs.now_us};
  nap.forbid_if(!outputs_.events.items().empty() || supervisor_.overridden() != was_overridden ||
                watchdog_.tripped() || outputs_.chime || outputs_.alert_lamp ||
                outputs_.turn_signal != 0);
  supervisor_.limit(nap);
  watchdog_.limit(nap);
  ulc_.limit(nap);
  nap_ticks_ = config_.naps ? nap.ticks() : 0;
  napped_ticks_ = 0;
}

void SteeringModule::receive(const ReceivedFrame& received) {
  const CanFrame& frame = received.frame;
  const KitFrame kit_frame{frame};
  if (kit_frame.is_command() || kit_frame.is_report()) {
    overhear(kit_frame, received.time_us);
  }
  ulc_.receive(received, kit_frame);
  turn_signal_.receive(received);
  if (!is_message(frame, command_id(Module::steering)) || frame.dlc < kClearOnlyDlc) {
    return;
  }
  const SteeringCommand command = decode_steering_command(frame.payload);
  if (frame.dlc >= 8) {
    accept(command, received.time_us);
  } else if (frame.dlc == kClearOnlyDlc && command.request.clear) {
    supervisor_.on_clear();
  }
}

void SteeringModule::accept(SteeringCommand command, Microseconds time_us) {
  command.setpoint = limit(command.setpoint, command.torque_mode ? config_.max_torque_command_nm
                                                                 : config_.max_angle_deg);
  const bool wants_default = command.max_rate_degps == 0.0F;
  command.max_rate_degps = std::min(
      wants_default ? config_.default_rate_degps : command.max_rate_degps, config_.max_rate_degps);
  host_command_ = command;
  supervisor_.on_command(command.request, time_us);
}

void SteeringModule::overhear(const KitFrame& frame, Microseconds time_us) {
  watchdog_.observe(frame, time_us);
  const PeerWatch::Dropout dropout = peers_.observe(frame, time_us);
  if (dropout != PeerWatch::Dropout::none) {
    warn(dropout == PeerWatch::Dropout::driver_override, time_us);
  }
}

// Returns why the ULC is not steering.
Cause SteeringModule::run_ulc(const ModuleInputs& inputs) {
  supervisor_.watch_timeout(inputs.now_us);
  const Ulc::Surroundings kit{
      .overridden = supervisor_.overridden() || peers_.flags().any_overridden(),
      .fault = licensed_ ? kit_fault() : Cause::unlicensed,
      .host_steers = supervisor_.host_in_control()};
  const Ulc::Steering& steering = ulc_.update(inputs, kit, outputs_);

  // A node does not receive its own frames, and the outbox holds only the ULC's so far.
  for (const CanFrame& frame : outputs_.outbox.items()) {
    overhear(KitFrame{frame}, inputs.now_us);
  }
  if (steering.enable_rose) {
    supervisor_.on_delegate_enable();
  }
  if (steering.clear) {
    supervisor_.on_clear();
  }
  if (steering.chime) {
    chime_.start(inputs.now_us);
  }
  ulc_steers_ = steering.active;
  ulc_command_.setpoint = steering.angle_deg;
  ulc_command_.max_rate_degps = steering.max_rate_degps;
  return steering.why_not;
}

void SteeringModule::supervise(const ModuleInputs& inputs) {
  const Cause ulc_absent = run_ulc(inputs);
  const Event event = supervisor_.update(inputs.now_us, {.driver_active = senses_.driver_active,
                                                         .fault = fault(*inputs.vehicle),
                                                         .inhibit = inhibit(),
                                                         .gate = gate(*inputs.vehicle),
                                                         .deaf = watchdog_.tripped(),
                                                         .delegated = ulc_steers_,
                                                         .delegate_absent = ulc_absent});
  outputs_.log(event);
  watchdog_.on_own_event(event, outputs_);
  if (event.transition == Transition::disengaged && !was_asked_for(event.cause)) {
    warn(event.cause == Cause::driver_override, inputs.now_us);
  }
}

void SteeringModule::warn(bool driver_override, Microseconds now_us) {
  const bool quiet = command().quiet && !supervisor_.timed_out();
  if (!(driver_override && quiet)) {
    chime_.start(now_us);
  }
}

void SteeringModule::show_warnings(Microseconds now_us) {
  if (watchdog_.tripped() && tripped_ticks_ == 0) {
    chime_.start(now_us);
    alert_.start(now_us);
  }
  outputs_.airbag_lamp = watchdog_.tripped() && tripped_ticks_ / kFlashTicks % 2 == 0;
  tripped_ticks_ = watchdog_.tripped() ? tripped_ticks_ % (2 * kFlashTicks) + 1 : 0;
  chime_.expire(now_us);
  alert_.expire(now_us);
  outputs_.chime = chime_.running();
  outputs_.alert_lamp = alert_.running();
}

bool SteeringModule::driver_active() const {
  return torque_.plausible() && std::abs(torque_.filtered_nm()) >= config_.override_torque_nm;
}

// These stop the ULC as well.
Cause SteeringModule::kit_fault() const {
  if (watchdog_.tripped()) {
    return Cause::watchdog;
  }
  if (senses_.supply_fault) {
    return Cause::supply_fault;
  }
  return vehicle_input_.missing() ? Cause::vehicle_bus_fault : Cause::none;
}

Cause SteeringModule::fault(const VehicleData& vehicle) const {
  if (torque_.channels().any_fault()) {
    return Cause::sensor_fault;
  }
  return vehicle.steering_calibrated ? kit_fault() : Cause::calibration_lost;
}

Cause SteeringModule::inhibit() const {
  if (!licensed_) {
    return Cause::unlicensed;
  }
  return command().torque_mode && !config_.has_torque_mode ? Cause::unsupported_command
                                                           : Cause::none;
}

Cause SteeringModule::gate(const VehicleData& vehicle) const {
  if (!config_.has_engage_gate || supervisor_.engaged()) {
    return Cause::none;
  }
  const float torque_nm = torque_.filtered_nm();
  if (torque_nm < -config_.gate_torque_nm || torque_nm >= config_.gate_torque_nm) {
    return Cause::gate_torque;
  }
  const auto rate_degps = static_cast<float>(vehicle.steering_rate_degps);
  return std::abs(rate_degps) >= config_.gate_rate_degps ? Cause::gate_rate : Cause::none;
}

SteeringReport SteeringModule::report(const VehicleData& vehicle) const {
  // Hosts compare TORQUE with the threshold, so only a torque that overrides may round up to it.
  const float below_override_nm = config_.override_torque_nm - 0.51F * kReportedTorqueStepNm;
  const float torque_nm =
      driver_active() ? torque_.filtered_nm() : limit(torque_.filtered_nm(), below_override_nm);
  const bool supported = config_.has_torque_mode || !command().torque_mode;
  return {.angle_decideg = vehicle.steering_angle_decideg,
          .setpoint = supported ? command().setpoint : 0.0F,
          .torque_mode = supported && command().torque_mode,
          .speed_centikph = vehicle.speed_centikph,
          .torque_nm = torque_nm,
          .status =
              status_of(supervisor_, torque_.channels(), watchdog_.tripped(), senses_.supply_fault),
          .calibration_fault = !vehicle.steering_calibrated,
          .angle_unknown = config_.has_unknown_codes &&
                           (vehicle_input_.missing() || !vehicle.steering_calibrated),
          .speed_unknown = config_.has_unknown_codes && vehicle_input_.missing()};
}

}  // namespace steertwin::firmware
