#include "sim/car/car.hpp"

#include <algorithm>
#include <cmath>

namespace steertwin::sim {
namespace {

using bus::Module;

/// The pedals have sensors of the same kind as the torque sensor, swinging 2 V either way.
constexpr models::TorqueSensor kPedalSensor{.sensitivity_v_per_nm = 4, .range_nm = 0.5};

}  // namespace

Car::Car(const RigConfig& config, const InitialState& initial, std::uint64_t seed)
    : plant_{config.plant, bus::to_seconds(kPlantStep)},
      state_{plant_.initial_state(initial.speed_mps, initial.steering_angle_deg, initial.gear)},
      inputs_{config.platform},
      calibration_{config.calibration},
      torque_noise_{seed, "torque_sensor"},
      fault_noise_{seed, "sensor_noise"},
      supply_{config.supply},
      supply_v_{inputs_[Input::supply_power]},
      instruments_{config.instruments, initial.fuel_percent, initial.odometer_km},
      network_{config.vehicle_network, sample(Time::zero())} {
  sensor_volts_[bus::index_of(Module::steering)] = plant_.sensor_volts(state_, latched_);
  latch_slow_inputs(Time::zero());
}

void Car::set_input(const action::SetInput& action, Time now) {
  inputs_.set(action, now);
  if (action.input == Input::driver_gear && inputs_[Input::driver_gear] > 0) {
    const auto gear = static_cast<models::Gear>(inputs_[Input::driver_gear]);
    lever_moves_ += gear == state_.longitudinal.powertrain.selected ? 0 : 1;
    request_gear(gear);
  }
}

void Car::set_fault(const action::SetFault& action, Time now) {
  const Fault& fault = action.fault;
  if (action.active) {
    faults_.begin(
        {.fault = fault, .since = now, .stuck_v = sensor_volts(fault.module)[fault.channel]});
  } else {
    faults_.end(fault.handle);
  }
  if (fault.kind == FaultKind::calibration_lost && action.active) {
    calibration_.lose();
  } else if (!faults_.effects().calibration_lost) {
    calibration_.restore();
  }
  slow_inputs_stale_ = true;
  ++version_;
}

void Car::step(Time now) {
  if (now > Time::zero() && !diverged_) {
    step_plant();
  }
  inputs_.update(now);
  if (slow_inputs_stale_ || inputs_.version() != latched_version_) {
    latch_slow_inputs(now);
  }
  latched_.spoofed = spoofed_;
  latch_steering(now);
  if (pedals_stale_) {
    latch_pedals();
  }

  if (network_.sample_due(now)) {
    const ActiveFaults::Effects& effects = faults_.effects();
    using enum VehicleNetwork::Health;
    const auto health = effects.vehicle_bus_frozen ? frozen : sound;
    network_.send(now, sample(now), effects.vehicle_bus_silent ? silent : health);
  }
}

void Car::step_plant() {
  const models::EpasFault epas_fault = state_.epas_monitor.fault;
  plant_.step(state_, latched_);
  version_ += state_.epas_monitor.fault == epas_fault ? 0U : 1U;
  diverged_ = models::Plant::diverged(state_);
  if (calibration_.lost()) {
    calibration_.observe(
        {.steering_rate_degps = state_.column.wheel.rate_radps * models::kDegPerRad,
         .hands_on = latched_.driver.hands_on(),
         .speed_mps = state_.speed_mps(),
         .yaw_rate_radps = state_.chassis.yaw_rate_radps},
        bus::to_seconds(kPlantStep));
    version_ += calibration_.lost() ? 0U : 1U;
  }
  const bool still_rings =
      (rack_disturbed_ || latched_.driver.hands_on()) && plant_.swings_past_sensor(state_);
  const bool disturbed =
      plant_.rack_disturbed(state_) || latched_.road_torque_nm != 0 || still_rings;
  version_ += disturbed == rack_disturbed_ ? 0U : 1U;
  rack_disturbed_ = disturbed;
  const bool shifting = state_.longitudinal.powertrain.shifting();
  version_ += shifting == shifting_ ? 0U : 1U;
  shifting_ = shifting;
}

void Car::latch_steering(Time now) {
  const double noise_v = plant_.parameters().sensor.noise_v;
  const auto [first, second] = torque_noise_.bells();
  latched_.sensor[0] = {.offset_v = noise_v * first};
  latched_.sensor[1] = {.offset_v = noise_v * second};
  if (faults_.effects().sensor_faulted[bus::index_of(Module::steering)]) {
    faults_.disturb(Module::steering, now, fault_noise_, latched_.sensor);
  }
  sensor_volts_[bus::index_of(Module::steering)] = plant_.sensor_volts(state_, latched_);
}

// These change only with the timeline, so most steps skip them.
void Car::latch_slow_inputs(Time now) {
  const ActiveFaults::Effects& effects = faults_.effects();
  latched_.driver = {.torque_nm = inputs_[Input::driver_torque],
                     .angle_deg = inputs_[Input::driver_angle],
                     .grip = inputs_[Input::driver_grip]};
  latched_.road_torque_nm = effects.road_torque_nm;
  const double slope = inputs_[Input::road_grade] / 100;
  latched_.longitudinal.grade_sine = slope / std::sqrt(1 + slope * slope);
  latched_.longitudinal.brake_pedal = inputs_[Input::driver_brake];

  supply_v_ = std::min(inputs_[Input::supply_power], effects.max_supply_v);
  const double ignition_v = effects.ignition_off ? 0 : inputs_[Input::supply_ignition];
  const bool was_on = ignition_on_;
  ignition_on_ = ignition_v >= (ignition_on_ ? supply_.ignition_off_v : supply_.ignition_on_v);
  if (ignition_on_ && !was_on) {
    state_.epas_monitor = {};
  }
  modules_powered_ = ignition_on_ && supply_v_ >= supply_.brown_out_v;

  slow_inputs_stale_ = false;
  for (const auto& [module, pedal] : {std::pair{Module::brake, Input::driver_brake},
                                      std::pair{Module::throttle, Input::driver_throttle}}) {
    models::SensorDisturbance disturbance;
    faults_.disturb(module, now, fault_noise_, disturbance);
    sensor_volts_[bus::index_of(module)] = kPedalSensor.volts(inputs_[pedal] - 0.5, disturbance);
    slow_inputs_stale_ = slow_inputs_stale_ || effects.sensor_faulted[bus::index_of(module)];
  }
  pedals_stale_ = true;
  latched_version_ = inputs_.version();
  ++version_;
}

void Car::latch_pedals() {
  const auto& [decel_mps2, throttle] = pedal_demands_;
  models::Longitudinal::Inputs& pedals = latched_.longitudinal;
  pedals.throttle = std::max(inputs_[Input::driver_throttle], throttle.value_or(0));
  pedals.decel_request_mps2 = decel_mps2.value_or(0);
  pedals.hold_speed = pedals.hold_speed && pedals.throttle == 0 && pedals.brake_pedal == 0 &&
                      !throttle && !decel_mps2;
  pedals_stale_ = false;
}

const firmware::VehicleData& Car::sample(Time now) {
  firmware::VehicleData& data = instruments_.read(now, {.plant = plant_,
                                                        .state = state_,
                                                        .pedals = latched_.longitudinal,
                                                        .inputs = inputs_,
                                                        .supply_v = supply_v_});
  data.steering_calibrated = !calibration_.lost();
  data.lever_moves = lever_moves_;
  return data;
}

}  // namespace steertwin::sim
