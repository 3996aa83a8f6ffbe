#include "sim/invariants/oscc/oscc_invariants.hpp"

#include <algorithm>
#include <utility>

namespace steertwin::sim {
namespace {

using spec::oscc::Kind;

double codes_of(double volts) {
  return std::clamp(volts * oscc::kCodesPerVolt, 0.0, 4096 - oscc::kAdcStep);
}

}  // namespace

OsccInvariants::OsccInvariants(const RigConfig& config)
    : platform_{config.platform},
      protocol_{config.platform},
      spoof_{config.platform, config.plant.sensor.noise_v},
      trips_{static_cast<double>(config.oscc.override_counts)},
      switching_{config.platform} {}

void OsccInvariants::on_frame_received(const bus::TimedFrame& timed) {
  const Kind kind = protocol_.kind_of(timed.frame.id);
  if (!spec::oscc::is_well_formed(timed.frame, kind)) {
    return;
  }
  oscc::Orders& orders = moment_.orders;
  if (kind == Kind::enable) {
    orders.enable = true;
    orders.command_follows_enable = false;
    orders.start = !std::exchange(orders.wanted, true) || orders.start;
  } else if (kind == Kind::disable || kind == Kind::fault) {
    orders.wanted = false;
    orders.peer_fault = orders.peer_fault || kind == Kind::fault;
    orders.command.reset();
  } else if (kind == Kind::command && orders.wanted && oscc::has_value(timed.frame, platform_)) {
    orders.command = timed.frame;
    orders.command_follows_enable = orders.enable;
  }
}

void OsccInvariants::on_frame_built(const bus::TimedFrame& timed, const Car& /*car*/) {
  const Kind kind = protocol_.kind_of(timed.frame.id);
  if (kind == Kind::report) {
    moment_.report = spec::oscc::Report::of(timed.frame);
  } else if (kind == Kind::fault) {
    switching_.observe_fault_report(timed, moment_.faults);
  }
}

void OsccInvariants::on_tick(Time now, const Car& car,
                             const firmware::SteeringModule::Outputs& pins, bool running) {
  if (!running) {
    spoof_.observe_stopped(now, pins.relay_closed);
    return;
  }
  const models::ChannelVolts& volts = car.sensor_volts(bus::Module::steering);
  moment_.now = now;
  moment_.sensor = {codes_of(volts[0]), codes_of(volts[1])};
  moment_.dac = {static_cast<double>(pins.dac[0]), static_cast<double>(pins.dac[1])};
  moment_.closed = pins.relay_closed;

  spoof_.observe(moment_);
  switching_.observe(moment_, trips_.observe(moment_));
  moment_ = {.orders = {.wanted = pins.relay_closed}, .was_closed = pins.relay_closed};
}

void OsccInvariants::power_up(bus::Module module, Time /*now*/) {
  if (module == bus::Module::steering) {
    moment_ = {};
    trips_.power_up();
  }
}

void OsccInvariants::append_checks(std::vector<spec::Check>& checks) const {
  spoof_.append_checks(checks);
  trips_.append_checks(checks);
  switching_.append_checks(checks);
}

}  // namespace steertwin::sim
