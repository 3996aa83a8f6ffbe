#include "firmware_core/pedals/pedal_module.hpp"

namespace steertwin::firmware {
namespace {

/// The channels' difference goes from -4 V with the pedal released to 4 V at full travel.
constexpr float kSensorSpanV = 8.0F;
constexpr float kReleasedDuty = 0.15F;
constexpr float kDutySpan = 0.65F;

std::int32_t duty_counts(float travel) {
  return round_to_int((kReleasedDuty + kDutySpan * travel) * kPedalFullScale);
}

bool supports(Module pedal, PedalCommandType type) {
  const PedalCommandType native =
      pedal == Module::brake ? PedalCommandType::decel : PedalCommandType::duty;
  return type == native || type == PedalCommandType::percent || type == PedalCommandType::none;
}

}  // namespace

PedalModule::PedalModule(const Config& config, const KitConfig& kit)
    : config_{config},
      licensed_{kit.license.enabled},
      watchdog_decel_mps2_{kit.watchdog.decel_mps2},
      supply_{kit},
      sensor_{kit.sensor},
      driver_{config.driver_delay_ms},
      override_{config.override_delay_ms},
      supervisor_{config.command_timeout_ms},
      watchdog_{kit.watchdog, config.module},
      identity_{kit, config.module},
      report_timer_{config.report_period_ms, config.module == Module::brake ? 5U : 7U} {}

const PedalModule::Outputs& PedalModule::tick(const ModuleInputs& inputs) {
  outputs_.start_tick();
  report_timer_.skip(inputs.skipped_ticks);
  identity_.skip(inputs.skipped_ticks);
  supply_fault_ = supply_.excludes(inputs.supply_mv);
  read_pedal(inputs.adc);
  for (const ReceivedFrame& received : inputs.frames) {
    receive(received);
  }
  arbiter_.update(inputs.now_us);

  watchdog_.update(inputs, outputs_);
  Event event = supervisor_.update(inputs.now_us, conditions());
  if (event.cause == Cause::host_disabled && commanded_by_ulc_) {
    event.cause = Cause::ulc_disabled;
  }
  outputs_.log(event);
  watchdog_.on_own_event(event, outputs_);
  actuate(*inputs.vehicle);

  if (report_timer_.due()) {
    outputs_.outbox.push(encode(config_.module, report()));
    supervisor_.on_report_built();
  }
  identity_.update(inputs, outputs_.outbox);
  outputs_.nap_ticks = nap_ticks(inputs.now_us);
  return outputs_;
}

// The arbiter's timer needs no tick of its own, as each command brings it up to date.
std::uint32_t PedalModule::nap_ticks(Microseconds now_us) const {
  Nap nap{now_us};
  nap.forbid_if(!outputs_.events.items().empty() || sensor_.counting() || driver_.counting() ||
                override_.counting());
  nap.end_before(report_timer_);
  supervisor_.limit(nap);
  watchdog_.limit(nap);
  identity_.limit(nap);
  return nap.ticks();
}

void PedalModule::read_pedal(ChannelCodes adc) {
  sensor_.update(adc);
  if (sensor_.plausible()) {
    const float travel =
        0.5F + static_cast<float>(adc[0] - adc[1]) * (kVoltsPerCode / kSensorSpanV);
    input_ = std::clamp(travel, 0.0F, 1.0F) * config_.input_at_full_travel;
  }
  driver_.update(sensor_.plausible() && input_ > config_.driver_threshold);
  override_.update(sensor_.plausible() && input_ > config_.override_threshold);
}

void PedalModule::receive(const ReceivedFrame& received) {
  const CanFrame& frame = received.frame;
  const KitFrame kit_frame{frame};
  watchdog_.observe(kit_frame, received.time_us);
  identity_.observe(frame);
  if (kit_frame.is_report() && kit_frame.module() == Module::throttle) {
    other_pedal_pressed_ = kit_frame.driver_active();
  }
  if (!is_message(frame, command_id(config_.module))) {
    return;
  }
  const PedalCommand command = decode_pedal_command(frame.payload);
  if (frame.dlc == kClearOnlyDlc && command.request.clear) {
    supervisor_.on_clear();
  } else if (frame.dlc >= 8 &&
             arbiter_.accept(command.request.enable, command.from_ulc, received.time_us)) {
    command_payload_ = frame.payload;
    accept(command, received.time_us);
  }
}

void PedalModule::accept(const PedalCommand& command, Microseconds time_us) {
  const auto counts = static_cast<float>(command.counts);
  float wanted = 0.0F;
  if (command.type == PedalCommandType::percent) {
    wanted = counts / kPedalFullScale * config_.max_demand;
  } else if (command.type == PedalCommandType::decel && is_brake()) {
    wanted = counts / kDecelCountsPerMps2;
  } else if (command.type == PedalCommandType::duty && !is_brake()) {
    wanted = (counts / kPedalFullScale - kReleasedDuty) / kDutySpan;
  }
  wanted_ = std::clamp(wanted, 0.0F, config_.max_demand);
  command_type_ = command.type;
  commanded_by_ulc_ = command.from_ulc;
  supervisor_.on_command(command.request, time_us);
}

Supervisor::Conditions PedalModule::conditions() const {
  Supervisor::Conditions conditions{.driver_active = override_.active(),
                                    .deaf = watchdog_.tripped()};
  if (supply_fault_) {
    conditions.fault = Cause::supply_fault;
  } else if (sensor_.any_fault()) {
    conditions.fault = Cause::sensor_fault;
  } else if (watchdog_.tripped()) {
    conditions.fault = Cause::watchdog;
  }
  if (!licensed_) {
    conditions.inhibit = Cause::unlicensed;
  } else if (!supports(config_.module, command_type_)) {
    conditions.inhibit = Cause::unsupported_command;
  }
  return conditions;
}

void PedalModule::actuate(const VehicleData& vehicle) {
  driver_took_over_ =
      watchdog_.tripped() && (driver_took_over_ || driver_.active() || other_pedal_pressed_);
  watchdog_braking_ = is_brake() && watchdog_.tripped() && !driver_took_over_;
  outputs_.active = supervisor_.engaged() || watchdog_braking_;
  outputs_.demand = watchdog_braking_ ? watchdog_decel_mps2_ : 0.0F;
  if (supervisor_.engaged()) {
    const bool reduced = wanted_ > config_.max_demand_at_speed && is_fast(vehicle);
    outputs_.demand = reduced ? config_.max_demand_at_speed : wanted_;
  }
}

PedalReport PedalModule::report() const {
  PedalReport report{.status = status_of(supervisor_, sensor_, watchdog_.tripped(), supply_fault_),
                     .driver_active = driver_.active(),
                     .watchdog_braking = watchdog_braking_,
                     .watchdog_source = watchdog_.source()};
  if (is_brake()) {
    report.input_counts = round_to_int(input_);
    report.command_counts = round_to_int(wanted_ * kDecelCountsPerMps2);
    report.output_counts = round_to_int(outputs_.demand * kDecelCountsPerMps2);
  } else {
    const bool has_value =
        command_type_ != PedalCommandType::none && supports(config_.module, command_type_);
    report.input_counts = duty_counts(input_);
    report.command_counts = has_value ? duty_counts(wanted_) : 0;
    report.output_counts = duty_counts(std::max(input_, outputs_.demand));
  }
  return report;
}

}  // namespace steertwin::firmware
