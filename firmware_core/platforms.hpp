#pragma once

#include "firmware_core/oscc/oscc_module.hpp"
#include "firmware_core/pedals/pedal_module.hpp"
#include "firmware_core/shifter/shifter_module.hpp"
#include "firmware_core/steering/steering_module.hpp"

namespace steertwin::firmware {

/// The configuration of every module of a Dataspeed kit.
struct Platform {
  KitConfig kit;
  SteeringModule::Config steering;
  PedalModule::Config brake;
  PedalModule::Config throttle{.module = Module::throttle,
                               .input_at_full_travel = 1.0F,
                               .driver_threshold = 0.02F,
                               .override_threshold = 0.1F,
                               .override_delay_ms = 20.0F,
                               .max_demand = 1.0F};
  ShifterModule::Config shifter;
};

/// Jeep Grand Cherokee. The defaults of each Config are mostly this platform's.
constexpr Platform fca_wk2() {
  Platform platform;
  platform.brake.max_demand_at_speed = 5.0F;
  return platform;
}

/// Lincoln Aviator.
constexpr Platform ford_u6() {
  Platform platform;
  platform.kit.platform_code = 0x04;
  platform.kit.version = {1, 1, 4};
  platform.kit.has_brake_lamp_module = true;
  SteeringModule::Config& steering = platform.steering;
  steering.max_angle_deg = 570.0F;
  steering.has_torque_mode = false;
  steering.has_engage_gate = true;
  steering.has_unknown_codes = true;
  steering.telemetry.make = Make::ford;
  steering.ulc.yaw.wheelbase_m = 3.025F;
  steering.ulc.yaw.steering_ratio = 16.8F;
  steering.ulc.speed.power_w_per_kg = 116.0F;
  return platform;
}

/// The protocol of OSCC's wiki page.
constexpr OsccModule::Config oscc_v1_1() {
  return {};
}

/// That of its last release.
constexpr OsccModule::Config oscc_v1_2() {
  return {.protocol = {.enable_id = 0x80,
                       .disable_id = 0x81,
                       .command_id = 0x82,
                       .report_id = 0x83,
                       .fault_id = 0xAF,
                       .commands_torque = true},
          .times_out = false,
          .override_counts = 2000};
}

}  // namespace steertwin::firmware
