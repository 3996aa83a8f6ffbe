#include "sim/invariants/kit_invariants.hpp"

#include <fmt/format.h>

#include <cmath>
#include <utility>

#include "spec/conditions.hpp"

namespace steertwin::sim {
namespace {

/// A module may take a supply for good that is within its converter's step of the limit.
constexpr double kSupplyToleranceV = 0.01;

}  // namespace

KitInvariants::KitInvariants(const RigConfig& config)
    : steering_{config},
      ulc_{config},
      watchdog_{config},
      licensed_{config.firmware.kit.license.enabled},
      has_interpolated_odometer_{
          spec::applies_to(spec::Requirement::report_odometer, config.platform)},
      network_delay_{bus::from_seconds(config.vehicle_network.oldest_sample_ms() / 1000) + kAtOnce},
      nm_per_code_{models::kDac.volts(1) / (2 * config.plant.sensor.sensitivity_v_per_nm)},
      tripped_{bus::message_of(config.platform, "SteeringReport").signal("FLTWDC").bits},
      turn_status_{&bus::message_of(config.platform, "MiscReport").signal("TRNSTAT")},
      odometer_{&bus::message_of(config.platform, "FuelLevel").signal("ODOMETER")} {
  for (const auto& [name, role] : {std::pair{"BrakeCommand", Role::pedal_command},
                                   {"ThrottleCommand", Role::pedal_command},
                                   {"SteeringReport", Role::steering_report},
                                   {"BrakeReport", Role::brake_report},
                                   {"ThrottleReport", Role::throttle_report},
                                   {"GearCommand", Role::gear_command},
                                   {"MiscReport", Role::misc_report},
                                   {"FuelLevel", Role::fuel_level},
                                   {"UlcReport", Role::ulc_report}}) {
    roles_.at(bus::message_of(config.platform, name).id) = role;
  }
}

void KitInvariants::dispatch(Role role, const bus::TimedFrame& timed, const Car& car) {
  const auto& [now, frame] = timed;
  const bool tripped = tripped_.is_set(frame.payload);  // at one place in all three reports
  switch (role) {
    case Role::pedal_command:
      steering_.on_frame_built(timed);
      break;
    case Role::steering_report:
      steering_.on_frame_built(timed);
      trip_latch_.on_report(bus::Module::steering, tripped, now);
      break;
    case Role::brake_report:
      watchdog_.on_brake_report(timed, car);
      trip_latch_.on_report(bus::Module::brake, tripped, now);
      break;
    case Role::throttle_report:
      trip_latch_.on_report(bus::Module::throttle, tripped, now);
      break;
    case Role::gear_command:
      ulc_.on_gear_command(timed, car, network_sound(now));
      break;
    case Role::misc_report:
      judge_turn_signal(timed);
      break;
    case Role::fuel_level:
      judge_odometer(timed, car);
      break;
    case Role::ulc_report:
      ulc_.on_report(timed, car, network_sound(now));
      break;
    case Role::none:
      break;
  }
}

[[gnu::flatten]] void KitInvariants::on_tick(Time now, const Car& car,
                                             const firmware::SteeringModule::Outputs& pins,
                                             bool running) {
  const models::Column::Body& wheel = car.state().column.wheel;
  truth_.now = now;
  truth_.angle_deg = wheel.angle_rad * models::kDegPerRad;
  truth_.rate_degps = wheel.rate_radps * models::kDegPerRad;
  truth_.pinion_rate_degps = car.state().column.pinion.rate_radps * models::kDegPerRad;
  truth_.column_torque_nm = car.column_torque_nm();
  truth_.sensor_volts = car.sensor_volts(bus::Module::steering);
  truth_.spoofed_nm = (pins.dac[0] - pins.dac[1]) * nm_per_code_;
  truth_.spoofing = pins.relay_closed;
  truth_.chime = pins.chime;
  truth_.alert = pins.alert_lamp;
  truth_.trip_may_hide = trip_latch_.may_have_cleared_lately(now);
  truth_.hung = !running;
  if (running) {
    watchdog_.on_tick(now, pins, steering_.report());
    ulc_.on_tick(truth_);
  }
  steering_.on_tick(truth_);
}

void KitInvariants::follow_car(Time now, const Car& car) {
  const ActiveFaults::Effects& faults = car.faults().effects();
  const bool network_faulty = faults.vehicle_bus_silent || faults.vehicle_bus_frozen;
  network_sound_since_ = network_faulty ? kNever : std::min(network_sound_since_, now);
  trip_latch_.set_may_be_pressed(
      network_faulty || car.inputs()[input_for(firmware::CarSignal::left_pad_ok)] != 0, now);
  if (car.inputs()[Input::driver_brake] > 0 || car.inputs()[Input::driver_throttle] > 0) {
    watchdog_.on_pedal(now);
  }
  const double stalk = car.inputs()[input_for(firmware::CarSignal::turn_stalk)];
  stalk_since_ = stalk == std::exchange(stalk_, stalk) ? stalk_since_ : now;

  const double supply_excess_v =
      std::max(spec::kMinSupplyV - car.supply_v(), car.supply_v() - spec::kMaxSupplyV);
  truth_.wheel_pushed = car.latched().driver.hands_on() || car.rack_disturbed();
  truth_.sensor_faulted = faults.sensor_faulted[bus::index_of(bus::Module::steering)];
  truth_.sensor_misleading = faults.torque_sensor_misleading;
  truth_.kit_faulted =
      network_faulty || supply_excess_v > 0 || car.calibration_lost() || !licensed_;
  truth_.supply_bad = supply_excess_v > kSupplyToleranceV || !car.modules_powered();
}

void KitInvariants::power_up(bus::Module module, Time now) {
  trip_latch_.power_up(module);
  if (module == bus::Module::steering) {
    steering_.power_up(now);
    ulc_.power_up(now);
    watchdog_.power_up();
  }
}

void KitInvariants::judge_turn_signal(const bus::TimedFrame& misc_report) {
  const Time now = misc_report.time;
  if (stalk_ == 0 || now - stalk_since_ <= network_delay_ || !network_sound(now)) {
    return;
  }
  const double shown = turn_status_->decode(misc_report.frame.payload);
  if (shown == stalk_) {
    turn_signal_.pass(now);
  } else {
    turn_signal_.fail(
        now, [&] { return fmt::format("TRNSTAT = {} with the stalk at {}", shown, stalk_); });
  }
}

void KitInvariants::judge_odometer(const bus::TimedFrame& fuel_report, const Car& car) {
  const Time now = fuel_report.time;
  if (!has_interpolated_odometer_ || !network_sound(now)) {
    return;
  }
  // Up to 0.9 km of unknown tenths, and the tenth that is under way.
  constexpr double kAllowedKm = 1.005;
  const double shown_km = odometer_->decode(fuel_report.frame.payload);
  const double margin_km = kAllowedKm - std::abs(shown_km - car.odometer_km());
  odometer_verdict_.require_margin(now, margin_km, [&] {
    return fmt::format("ODOMETER = {} km, after {:.3f} km", shown_km, car.odometer_km());
  });
}

void KitInvariants::append_checks(std::vector<spec::Check>& checks) const {
  steering_.append_checks(checks);
  checks.push_back(turn_signal_.check());
  if (has_interpolated_odometer_) {
    checks.push_back(odometer_verdict_.check());
  }
  checks.insert(checks.end(), {watchdog_.check(), trip_latch_.check()});
  ulc_.append_checks(checks);
}

}  // namespace steertwin::sim
