#include "spec/steering/steering_judge.hpp"

#include "spec/monitors/fault_monitor.hpp"

namespace steertwin::spec {
namespace {

constexpr unsigned kAngleType = 1U << 0;
constexpr unsigned kTorqueType = 1U << 1;

ControlVerdicts steering_verdicts() {
  using enum Requirement;
  return {
      .powerup{steer_powerup, "Steering starts disabled, with TMOUT = 1 until the first command"},
      .disabled{steer_disabled, "Steering is never engaged while the host sends EN = 0"},
      .engage{steer_engage, "EN = 1 engages steering unless an override or a fault stands"},
      .timeout{steer_timeout, "Steering times out 100 ms after the last command, not before", "ms"},
      .override_latch{steer_override, "Driver torque at the threshold latches an override"},
      .clear{steer_clear, "A rising EN or CLEAR clears an override once the driver has eased off"},
      .ignore{steer_ignore, "IGNORE keeps torque from setting an override, until a timeout"},
      .short_clear{steer_short_clear, "A frame that is not a full command can only clear"},
      .sensor{steer_sensor, "FLT1 and FLT2 come only with a sensor fault, and disable steering"},
      .rearm{steer_rearm, "After a fault, steering engages only on a new rising EN"},
  };
}

}  // namespace

SteeringJudge::SteeringJudge(bus::Platform platform, Settings settings, Tolerances tolerances)
    : settings_{settings},
      decoder_{platform},
      ulc_{platform, tolerances},
      setpoint_{platform, decoder_},
      rate_{decoder_, tolerances},
      control_{decoder_.command_message(),
               has_torque_mode(platform) ? kAngleType | kTorqueType : kAngleType,
               decoder_.report_message(), tolerances, steering_verdicts()} {
  if (applies_to(Requirement::steer_engage_gate, platform)) {
    gate_.emplace();
  }
}

void SteeringJudge::power_up(bus::Time time) {
  control_.power_up(time);
  ulc_.power_up();
  wheel_.restart();
}

void SteeringJudge::forget() {
  control_.forget();
  ulc_.forget();
}

void SteeringJudge::notice(Disturbance disturbance, bool active, bus::Time time) {
  if (disturbance == Disturbance::hands_on_wheel || disturbance == Disturbance::road_load) {
    wheel_.restart_torque();
  }
  if (disturbance == Disturbance::module_hung && active) {
    control_.hang(time);
  }
}

void SteeringJudge::observe_report(const bus::TimedFrame& timed, ModuleStatus status,
                                   const Disturbances& disturbances, const KitStatus& kit) {
  const SteeringReport report = decoder_.report(timed.frame.payload);
  setpoint_.judge_limits(timed.time, report);
  auto evidence = control_.gather(timed.time, status, disturbances, kit);
  if (!evidence) {
    return;
  }
  complete(*evidence, report, disturbances);

  const Obligation obligation = control_.judge(*evidence);
  judge_engagement(*evidence, obligation);
  setpoint_.observe(*evidence, report, control_.verdicts());

  const bus::Time since = evidence->timing.since;
  const bool pushed = disturbances.stood_since(Disturbance::hands_on_wheel, since) ||
                      disturbances.stood_since(Disturbance::road_load, since);
  rate_.observe(*evidence, wheel_,
                ulc_.steered_throughout(*evidence, kit) ? Obligation::stay_engaged : obligation,
                pushed || evidence->fault_may_be_hidden, ulc_.rate_limit_degps(*evidence));
}

void SteeringJudge::append_checks(std::vector<Check>& checks) const {
  const ControlVerdicts& verdicts = control_.verdicts();
  checks.insert(checks.end(),
                {verdicts.powerup.check(), verdicts.disabled.check(), verdicts.engage.check(),
                 verdicts.timeout.check(), verdicts.override_latch.check(), verdicts.clear.check(),
                 verdicts.ignore.check(), verdicts.short_clear.check(), setpoint_.range_check(),
                 rate_.check(), setpoint_.torque_mode_check(), verdicts.sensor.check(),
                 verdicts.rearm.check()});
  if (gate_) {
    checks.push_back(gate_->check());
  }
}

void SteeringJudge::complete(Evidence& evidence, const SteeringReport& report,
                             const Disturbances& disturbances) {
  const bus::Time from = evidence.timing.since - kVehicleLag;
  const bool car_upset = !disturbances.faultless_since(from) &&
                         (disturbances.stood_since(Disturbance::vehicle_bus_fault, from) ||
                          disturbances.stood_since(Disturbance::calibration_lost, from));
  if (car_upset) {
    evidence.fault_may_be_hidden = true;
    // This is a fault like any other, though the report has no bit for it.
    evidence.status.faulted = evidence.status.faulted ||
                              vehicle_bus_surely_lost(disturbances, evidence.timing.built.earliest);
  }

  if (!evidence.timing.unbroken) {
    wheel_.restart();
  }
  wheel_.add(car_upset ? std::nullopt : report.angle_deg,
             control_.sensor_trusted() ? report.torque_nm : std::nullopt);
  evidence.effort = wheel_.effort(settings_.override_torque_nm);
  ulc_.amend(evidence);
}

void SteeringJudge::judge_engagement(const Evidence& evidence, Obligation obligation) {
  ControlVerdicts& verdicts = control_.verdicts();
  const Obligation gated =
      gate_ ? gate_->observe(evidence, wheel_, obligation, verdicts) : obligation;
  if (gated != Obligation::none) {
    const bool torque_refused =
        !evidence.status.enabled &&
        decoder_.is_torque_command(evidence.commands.candidates.back().payload);
    require_engaged(evidence, torque_refused ? setpoint_.torque_mode_verdict() : verdicts.engage,
                    verdicts, Basis::sequence);
  }
}

}  // namespace steertwin::spec
