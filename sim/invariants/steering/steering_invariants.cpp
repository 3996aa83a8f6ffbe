#include "sim/invariants/steering/steering_invariants.hpp"

#include "sim/kernel/random.hpp"

namespace steertwin::sim {
namespace {

constexpr double kMaxRateDegps = 1000;
constexpr int kClearOnlyBytes = 4;

double torque_tolerance_nm(const models::TorqueSensor& sensor) {
  constexpr double kConverterStepV = 5.0 / 4096;
  return (Random::kBellBound * sensor.noise_v + kConverterStepV) / sensor.sensitivity_v_per_nm;
}

GateInvariant gate_for(const RigConfig& config) {
  const Time oldest_sample = bus::from_seconds(config.vehicle_network.oldest_sample_ms() / 1000);
  return {torque_tolerance_nm(config.plant.sensor), oldest_sample + kTorqueFilterDelay};
}

constexpr Time kLongestLull = std::chrono::milliseconds{20};

bool is_troubled(const SteeringTruth& truth) {
  return truth.chime || truth.alert || truth.hung || truth.sensor_faulted ||
         truth.sensor_misleading || truth.kit_faulted || truth.supply_bad;
}

/// Whether a lull that begins now can meet any moment of the timeout of this command.
bool may_lapse_soon(Time command, Time now) {
  return now + kLongestLull - command >= kSurelyFresh && now - command <= kSurelyStale;
}

}  // namespace

SteeringInvariants::Layout::Layout(bus::Platform platform)
    : command{&bus::message_of(platform, "SteeringCommand")},
      report{&bus::message_of(platform, "SteeringReport")},
      setpoint{&command->signal("SCMD")},
      rate{&command->signal("SVEL")},
      enable{command->signal("EN").bits},
      clear{command->signal("CLEAR").bits},
      ignore{command->signal("IGNORE").bits},
      quiet{command->signal("QUIET").bits},
      torque_mode{command->signal("CMD_TYPE").bits},
      status{*report},
      channel_1_fault{report->signal("FLT1").bits},
      channel_2_fault{report->signal("FLT2").bits},
      ulc_command{&bus::message_of(platform, "UlcCommand")},
      ulc_steer{ulc_command->signal("STEER").bits},
      ulc_pedals{ulc_command->signal("PEDALS").bits},
      ulc_clear{ulc_command->signal("CLEAR").bits},
      peers{platform} {}

SteeringInvariants::SteeringInvariants(const RigConfig& config)
    : layout_{config.platform},
      has_gate_{spec::applies_to(spec::Requirement::steer_engage_gate, config.platform)},
      has_torque_mode_{config.platform == bus::Platform::fca_wk2},
      skims_{config.boards[bus::index_of(bus::Module::steering)].naps},
      override_{config.firmware.steering.override_torque_nm,
                torque_tolerance_nm(config.plant.sensor)},
      gate_{gate_for(config)} {}

void SteeringInvariants::on_frame_received(const bus::TimedFrame& timed) {
  const bus::Frame& frame = timed.frame;
  if (frame.carries(layout_.ulc_command->id) && frame.size() == layout_.ulc_command->dlc) {
    on_ulc_command(timed);
  } else if (!frame.carries(layout_.command->id)) {
    chime_.on_frame(timed, layout_.peers, commands_);
  } else if (frame.size() == layout_.command->dlc) {
    on_command(timed);
  } else if (frame.size() == kClearOnlyBytes && layout_.clear.is_set(frame.payload)) {
    commands_.last_clear = timed.time;
  }
}

void SteeringInvariants::on_command(const bus::TimedFrame& timed) {
  const auto& [now, frame] = timed;
  lull_until_ = kLongAgo;
  const bool enable = layout_.enable.is_set(frame.payload);
  const bool rising = enable && !commands_.enable;
  const auto stamp_if = [time = now](bool happened, Time& stamp) {
    stamp = happened ? time : stamp;
  };
  stamp_if(now - commands_.last >= kSurelyFresh, commands_.last_after_timeout);
  stamp_if(!enable, commands_.last_disable);
  stamp_if(rising, commands_.last_rising_enable);
  stamp_if(rising || layout_.clear.is_set(frame.payload), commands_.last_clear);

  commands_.last = now;
  commands_.enable = enable;
  commands_.ignore = layout_.ignore.is_set(frame.payload);
  commands_.quiet = layout_.quiet.is_set(frame.payload);
  commands_.torque_mode = layout_.torque_mode.is_set(frame.payload);
  commands_.setpoint = layout_.setpoint->decode(frame.payload);
  const double rate_degps = layout_.rate->decode(frame.payload);
  commands_.max_rate_degps =
      rate_degps == 0 ? *layout_.rate->zero_means : std::min(rate_degps, kMaxRateDegps);
}

void SteeringInvariants::on_ulc_command(const bus::TimedFrame& timed) {
  const bool steer = layout_.ulc_steer.is_set(timed.frame.payload);
  if (steer && timed.time - commands_.last_ulc_steer >= kSurelyFresh) {
    lull_until_ = kLongAgo;
  }
  if (steer) {
    commands_.last_ulc_steer = timed.time;
  }
  if (steer || layout_.ulc_pedals.is_set(timed.frame.payload)) {
    commands_.last_ulc_action = timed.time;
  }
  if (layout_.ulc_clear.is_set(timed.frame.payload)) {
    commands_.last_clear = timed.time;
  }
}

void SteeringInvariants::on_frame_built(const bus::TimedFrame& timed) {
  const bus::Frame& frame = timed.frame;
  if (layout_.peers.is_pedal_command(frame.id)) {
    chime_.on_frame(timed, layout_.peers, commands_);
  } else if (frame.carries(layout_.report->id)) {
    lull_until_ = kLongAgo;
    const spec::ModuleStatus status = layout_.status(frame.payload);
    report_ = {.enabled = status.enabled,
               .overridden = status.overridden,
               .timed_out = status.timed_out,
               .any_fault = status.faulted,
               .watchdog_fault = status.tripped,
               .channel_fault = {layout_.channel_1_fault.is_set(frame.payload),
                                 layout_.channel_2_fault.is_set(frame.payload)}};
  }
}

void SteeringInvariants::on_tick(const SteeringTruth& truth) {
  if (has_gate_) {
    gate_.track(truth, commands_);
  }
  if (!skim(truth)) {
    observe(truth);
  }
  rate_.track(truth);
}

bool SteeringInvariants::skim(const SteeringTruth& truth) {
  const bool uneventful = truth.now < lull_until_ && truth.spoofing == was_spoofing_ &&
                          !is_troubled(truth) && chime_.idle(truth.now) && sensor_.idle(truth);
  if (!uneventful || !override_.skim(truth)) {
    return false;
  }
  pass_through_.skim(truth.now);
  torque_mode_.skim(truth);
  return true;
}

void SteeringInvariants::observe(const SteeringTruth& truth) {
  const SteeringMoment moment{.truth = truth,
                              .commands = commands_,
                              .report = report_,
                              .delegated = commands_.may_be_delegated(truth.now)};
  pass_through_.observe(moment);
  rate_.observe(moment);
  if (has_gate_) {
    gate_.observe(moment);
  }
  if (!truth.hung) {
    override_.observe(moment);
    sensor_.observe(moment);
    chime_.observe(moment, override_.may_be_overriding(truth.now));
    if (has_torque_mode_) {
      torque_mode_.observe(moment);
    }
  }
  report_.reset();
  was_spoofing_ = truth.spoofing;
  lull_until_ = skims_ && idle(truth) ? truth.now + kLongestLull : kLongAgo;
}

bool SteeringInvariants::idle(const SteeringTruth& truth) const {
  const Time now = truth.now;
  const bool commands_settled =
      !commands_.ignore && !commands_.torque_mode && now - commands_.last_disable > kAtOnce &&
      now - commands_.last_after_timeout > kNextReport && !may_lapse_soon(commands_.last, now) &&
      !may_lapse_soon(commands_.last_ulc_steer, now) &&
      !may_lapse_soon(commands_.last_ulc_action, now);
  return commands_settled && !is_troubled(truth) && pass_through_.idle(truth) && override_.idle() &&
         torque_mode_.idle(now);
}

void SteeringInvariants::power_up(Time now) {
  commands_ = {};
  lull_until_ = kLongAgo;
  override_.power_up(now);
  gate_.power_up(now);
  torque_mode_.power_up(now);
  sensor_.power_up(now);
  chime_.power_up();
}

void SteeringInvariants::append_checks(std::vector<spec::Check>& checks) const {
  checks.insert(checks.end(), {pass_through_.check(), override_.check(), rate_.check(),
                               sensor_.check(), pass_through_.power_check(), chime_.check()});
  if (has_gate_) {
    checks.push_back(gate_.check());
  }
  if (has_torque_mode_) {
    checks.push_back(torque_mode_.check());
  }
}

}  // namespace steertwin::sim
