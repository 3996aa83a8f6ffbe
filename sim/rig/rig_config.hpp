#pragma once

#include <array>

#include "bus/platform.hpp"
#include "firmware_core/platforms.hpp"
#include "models/plant.hpp"
#include "models/steering/angle_calibration.hpp"
#include "sim/car/instruments.hpp"
#include "sim/car/vehicle_network.hpp"
#include "sim/controller/controller.hpp"
#include "sim/rig/modules/board.hpp"
#include "sim/rig/modules/foreign_firmware.hpp"

namespace steertwin::sim {

inline constexpr Time kPlantStep = std::chrono::milliseconds{1};

/// Everything that a parameter can set.
struct RigConfig {
  /// The voltages at which the modules' hardware starts and stops.
  struct Supply {
    double brown_out_v = 6;
    double ignition_on_v = 9;
    double ignition_off_v = 2;
  };

  bus::Platform platform = bus::Platform::fca_wk2;
  /// Of these two, only the platform's own counts.
  firmware::Platform firmware;
  firmware::OsccModule::Config oscc;
  /// If it is set, this makes the steering module's firmware.
  FirmwareFactory foreign_firmware;
  /// If it is set, this makes the angle servo of the built-in Dataspeed firmware.
  ControllerFactory controller;
  models::Plant::Parameters plant;
  models::AngleCalibration::Parameters calibration;
  Instruments::Config instruments;
  VehicleNetwork::Config vehicle_network;
  Supply supply;
  /// For each module.
  std::array<Board::Config, bus::kModules.size()> boards{{{.drift_ppm = -30, .phase_us = 400},
                                                          {.drift_ppm = -12, .phase_us = 550},
                                                          {.drift_ppm = -21, .phase_us = 700},
                                                          {.drift_ppm = 17, .phase_us = 850}}};
  double relay_watchdog_ms = 5;
  double host_drift_ppm = 0;
  std::uint16_t host_queue_frames = 64;
  std::uint16_t module_queue_frames = 16;
  bool bus_auto_recovery = true;
  std::uint16_t trace_period_ms = 10;
  double recorded_motion_delay_ms = 0;
};

[[nodiscard]] RigConfig default_config(bus::Platform platform);

/// The steady column torques, to the left and to the right, at which the driver overrides.
[[nodiscard]] std::array<double, 2> override_torques_nm(const RigConfig& config);

using models::Gear;

struct InitialState {
  double speed_mps = 0;
  Gear gear = Gear::park;
  double steering_angle_deg = 0;
  double fuel_percent = 75;
  double odometer_km = 1000;
};

}  // namespace steertwin::sim
