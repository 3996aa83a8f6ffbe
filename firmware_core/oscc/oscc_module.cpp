#include "firmware_core/oscc/oscc_module.hpp"

namespace steertwin::firmware {
namespace {

/// Off the round times at which hosts tend to send.
constexpr std::uint32_t kReportPhaseTicks = 3;
constexpr unsigned kAdcShiftBits = 2;

}  // namespace

OsccModule::OsccModule(const Config& config)
    : config_{config},
      report_timer_{config.report_period_ms, kReportPhaseTicks},
      command_timer_{config.command_timeout_ms},
      difference_counts_{config.override_filter_ms},
      disconnected_{config.sensor_fault_ms} {}

const OsccModule::Outputs& OsccModule::tick(const ModuleInputs& inputs) {
  outputs_.start_tick();
  read_sensor(inputs.adc);
  for (const ReceivedFrame& received : inputs.frames) {
    receive(received);
  }
  watch_timeout(inputs.now_us);

  if (status_.enabled && disconnected_.active()) {
    status_.sensor_fault = true;
    raise_fault(Cause::sensor_fault);
  } else if (status_.enabled && driver_active()) {
    status_.overridden = true;
    raise_fault(Cause::driver_override);
  }
  drive_pins();
  if (report_timer_.due()) {
    outputs_.outbox.push(encode_report(config_.protocol, status_));
    fault_unreported_ = false;
  }
  return outputs_;
}

void OsccModule::read_sensor(ChannelCodes adc) {
  sensor_ = {static_cast<std::uint16_t>(adc[0] << kAdcShiftBits),
             static_cast<std::uint16_t>(adc[1] << kAdcShiftBits)};
  reads_zero_ = adc[0] == 0 || adc[1] == 0;
  disconnected_.update(reads_zero_);
  // One open wire makes a large difference, which must not read as a driver.
  if (!reads_zero_) {
    difference_counts_.update(static_cast<float>(std::abs(sensor_[0] - sensor_[1])));
  }
  if (!fault_unreported_) {
    status_.sensor_fault = status_.sensor_fault && reads_zero_;
    status_.overridden = status_.overridden && driver_active();
  }
}

void OsccModule::receive(const ReceivedFrame& received) {
  using Kind = OsccRequest::Kind;
  // A late frame can arrive before any tick has noticed that it was late.
  watch_timeout(received.time_us);
  const OsccRequest request = decode(config_.protocol, received.frame);
  if (!status_.enabled) {
    if (request.kind == Kind::enable) {
      enable(received.time_us);
    }
  } else if (request.kind == Kind::command) {
    for (std::size_t channel = 0; channel < wanted_.size(); ++channel) {
      wanted_[channel] = std::min(std::max(request.codes[channel], config_.min_codes[channel]),
                                  config_.max_codes[channel]);
    }
    command_timer_.start(received.time_us);
  } else if (request.kind == Kind::disable) {
    disable(Cause::host_disabled);
  } else if (request.kind == Kind::fault) {
    disable(Cause::peer_fault);
  }
}

void OsccModule::enable(Microseconds time_us) {
  const bool sensor_fault = reads_zero_ || status_.sensor_fault;
  if (sensor_fault || status_.overridden) {
    if (!refusal_logged_) {
      outputs_.log({.transition = Transition::refused,
                    .cause = sensor_fault ? Cause::sensor_fault : Cause::driver_override});
    }
    refusal_logged_ = true;
    return;
  }
  status_.enabled = true;
  refusal_logged_ = false;
  wanted_ = config_.hands_over ? sensor_ : outputs_.dac;
  command_timer_.start(time_us);
  outputs_.log({.transition = Transition::engaged});
}

void OsccModule::disable(Cause cause) {
  status_.enabled = false;
  command_timer_.stop();
  outputs_.log({.transition = Transition::disengaged, .cause = cause});
}

void OsccModule::raise_fault(Cause cause) {
  disable(cause);
  fault_unreported_ = status_.sensor_fault || status_.overridden;
  outputs_.outbox.push(encode_fault(config_.protocol, status_));
}

void OsccModule::watch_timeout(Microseconds now_us) {
  if (command_timer_.expire(now_us) && config_.times_out) {
    raise_fault(Cause::command_timeout);
  }
}

// The relay switches only between equal voltages, so a command that came with the enable waits a
// tick.
void OsccModule::drive_pins() {
  if (status_.enabled != outputs_.relay_closed) {
    outputs_.dac = config_.hands_over ? sensor_ : outputs_.dac;
    outputs_.relay_closed = status_.enabled;
  } else if (status_.enabled) {
    outputs_.dac = wanted_;
  }
}

}  // namespace steertwin::firmware
