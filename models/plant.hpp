#pragma once

#include <optional>

#include "models/steering/column.hpp"
#include "models/steering/driver.hpp"
#include "models/steering/epas.hpp"
#include "models/steering/epas_monitor.hpp"
#include "models/steering/torque_sensor.hpp"
#include "models/vehicle/longitudinal.hpp"
#include "models/vehicle/scrub.hpp"
#include "models/vehicle/single_track.hpp"

namespace steertwin::models {

/// The whole chain: driver, wheel, torsion bar, sensor, relay, EPAS, rack, tyres and vehicle.
/// It is constant once built; all that changes is in `State`.
class Plant {
 public:
  struct Parameters {
    DriverParameters driver;
    Column::Parameters column;
    TorqueSensor sensor;
    Epas::Parameters epas;
    EpasMonitor::Parameters epas_monitor;
    VehicleParameters vehicle;
    TyreParameters tyres;
    Longitudinal::Parameters longitudinal;
  };

  /// Held for the length of a step.
  struct Inputs {
    DriverInputs driver;
    SensorDisturbance sensor;
    /// While the by-wire relay is closed, what the EPAS gets in place of the sensor's signals.
    std::optional<ChannelVolts> spoofed;
    /// A blow from the road, referred to the pinion.
    double road_torque_nm = 0;
    Longitudinal::Inputs longitudinal;
  };

  struct State {
    Column::State column;
    Epas::State epas;
    EpasMonitor::State epas_monitor;
    SingleTrack::State chassis;
    double scrub_twist_nm = 0;
    Longitudinal::State longitudinal;
    // Outputs, from the middle of the last step.
    double epas_input_nm = 0;
    double tyre_torque_nm = 0;

    [[nodiscard]] double speed_mps() const { return longitudinal.speed_mps; }
  };

  Plant(const Parameters& parameters, double step_s);

  /// The column is at rest with its torsion bar relaxed, and the vehicle is cornering steadily.
  [[nodiscard]] State initial_state(double speed_mps, double steering_angle_deg,
                                    Gear gear = Gear::drive) const;

  void step(State& state, const Inputs& inputs) const;

  /// The part of a step that lies beyond the pinion, for a caller that moves the pinion itself.
  /// Returns the tyres' torque on it.
  double step_tyres(State& state) const;

  [[nodiscard]] double column_torque_nm(const State& state) const {
    return column_.bar_torque_nm(state.column);
  }

  [[nodiscard]] ChannelVolts sensor_volts(const State& state, const Inputs& inputs) const {
    return parameters_.sensor.volts(column_torque_nm(state), inputs.sensor);
  }

  /// Whether the rack is under loads that no servo can be expected to hide.
  [[nodiscard]] bool rack_disturbed(const State& state) const {
    return single_track_.skidding(state.chassis, state.speed_mps()) ||
           column_.stop_depth_rad(state.column.pinion) > 0;
  }

  /// Whether the wheel swings on its torsion bar further than the torque sensor can follow.
  [[nodiscard]] bool swings_past_sensor(const State& state) const;

  /// Whether the state has left all physical sense, which only a numerical instability can cause.
  [[nodiscard]] static bool diverged(const State& state);

  [[nodiscard]] const Powertrain& powertrain() const { return longitudinal_.powertrain(); }
  [[nodiscard]] const Parameters& parameters() const { return parameters_; }

 private:
  Parameters parameters_;
  Column column_;
  Epas epas_;
  EpasMonitor epas_monitor_;
  SingleTrack single_track_;
  Scrub scrub_;
  Longitudinal longitudinal_;
  double inverse_ratio_;
  double offset_rad_;
  double step_s_;
};

}  // namespace steertwin::models
