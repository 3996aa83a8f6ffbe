#include "sim/invariants/kit_invariants.hpp"

#include <fmt/format.h>

#include <cmath>
#include <utility>

#include "spec/conditions.hpp"

namespace steertwin::sim {
namespace {

constexpr std::uint32_t kBrakeReportId = 0x061;
constexpr std::uint32_t kMiscReportId = 0x069;
constexpr std::uint32_t kFuelLevelId = 0x072;
constexpr std::uint32_t kUlcReportId = 0x078;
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
      network_delay_{
          bus::from_seconds((config.vehicle_network.period_ms + config.vehicle_network.latency_ms) /
                            1000) +
          kAtOnce},
      nm_per_code_{config.plant.sensor.torque_nm({models::Converter<12>::volts(1), 0})},
      turn_status_{&bus::message_of(config.platform, "MiscReport").signal("TRNSTAT")},
      odometer_{&bus::message_of(config.platform, "FuelLevel").signal("ODOMETER")} {}

void KitInvariants::on_frame_built(const bus::TimedFrame& timed, const Car& car) {
  switch (timed.frame.id) {
    case kBrakeReportId:
      watchdog_.on_brake_report(timed, car);
      break;
    case kMiscReportId:
      judge_turn_signal(timed);
      break;
    case kFuelLevelId:
      judge_odometer(timed, car);
      break;
    case kUlcReportId:
      ulc_.on_report(timed, car, network_sound(timed.time));
      break;
    default:
      steering_.on_frame_built(timed);
  }
}

[[gnu::flatten]] void KitInvariants::on_tick(Time now, const Car& car, const firmware::SteeringModule::Outputs& pins,
                            bool running) {
  if (car.version() != car_version_) {
    follow_car(now, car);
  }
  const models::Column::Body& wheel = car.state().column.wheel;
  truth_.now = now;
  truth_.angle_deg = wheel.angle_rad * models::kDegPerRad;
  truth_.rate_degps = wheel.rate_radps * models::kDegPerRad;
  truth_.column_torque_nm = car.column_torque_nm();
  truth_.sensor_volts = car.sensor_volts(bus::Module::steering);
  truth_.spoofed_nm = (pins.dac[0] - pins.dac[1]) * nm_per_code_;
  truth_.spoofing = pins.relay_closed;
  truth_.chime = pins.chime;
  truth_.alert = pins.alert_lamp;
  truth_.hung = !running;
  if (running) {
    watchdog_.on_tick(now, pins, steering_.report());
    ulc_.on_tick(truth_);
  }
  steering_.on_tick(truth_);
}

// All of this changes only with the car's version.
void KitInvariants::follow_car(Time now, const Car& car) {
  car_version_ = car.version();
  const ActiveFaults::Effects& faults = car.faults().effects();
  const bool network_faulty = faults.vehicle_bus_silent || faults.vehicle_bus_frozen;
  network_sound_since_ = network_faulty ? kNever : std::min(network_sound_since_, now);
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

void KitInvariants::power_up(Time now) {
  steering_.power_up(now);
  ulc_.power_up();
  watchdog_.power_up();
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
  checks.push_back(watchdog_.check());
  ulc_.append_checks(checks);
}

}  // namespace steertwin::sim
