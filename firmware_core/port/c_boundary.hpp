#pragma once

#include <bit>

#include "firmware_core/hardware.hpp"
#include "firmware_core/port/steertwin_firmware.h"

// Between the hardware boundary and its form in C, both ways.
namespace steertwin::firmware {

/// The C form is frozen, and is copied as a block. `CarSignal` must keep its order.
constexpr bool lies_at(std::size_t offset, CarSignal signal) {
  return offset == sizeof(float) * static_cast<std::size_t>(signal);
}
static_assert(lies_at(offsetof(steertwin_car_signals, yaw_rate_radps), CarSignal::yaw_rate));
static_assert(lies_at(offsetof(steertwin_car_signals, turn_stalk), CarSignal::turn_stalk));
static_assert(lies_at(offsetof(steertwin_car_signals, left_pad), CarSignal::left_pad_ok));
static_assert(lies_at(offsetof(steertwin_car_signals, sonar_m), CarSignal::sonar_00));
static_assert(lies_at(sizeof(steertwin_car_signals), CarSignal::count));

constexpr std::uint8_t c_flag(bool flag) {
  return flag ? 1 : 0;
}

inline steertwin_can_frame to_c(const CanFrame& frame, Microseconds time_us = 0) {
  steertwin_can_frame result{.id = frame.id,
                             .extended = c_flag(frame.extended),
                             .remote = c_flag(frame.remote),
                             .dlc = frame.dlc,
                             .data = {},
                             .time_us = time_us};
  for (std::size_t index = 0; index < sizeof result.data; ++index) {
    result.data[index] = static_cast<std::uint8_t>(frame.payload >> (8 * index));
  }
  return result;
}

inline CanFrame from_c(const steertwin_can_frame& frame) {
  CanFrame result{.id = frame.id,
                  .extended = frame.extended != 0,
                  .remote = frame.remote != 0,
                  .dlc = frame.dlc};
  for (std::size_t index = 0; index < sizeof frame.data; ++index) {
    result.payload |= std::uint64_t{frame.data[index]} << (8 * index);
  }
  return result;
}

inline steertwin_vehicle_data to_c(const VehicleData& vehicle, Microseconds time_us) {
  steertwin_vehicle_data result{.size = sizeof result,
                                .time_us = time_us,
                                .speed_centikph = vehicle.speed_centikph,
                                .steering_angle_decideg = vehicle.steering_angle_decideg,
                                .steering_rate_degps = vehicle.steering_rate_degps,
                                .steering_calibrated = c_flag(vehicle.steering_calibrated),
                                .alive_counter = vehicle.alive_counter,
                                .gear = static_cast<std::uint8_t>(vehicle.gear),
                                .selected_gear = static_cast<std::uint8_t>(vehicle.selected_gear),
                                .lever_moves = vehicle.lever_moves,
                                .vin = {},
                                .signals = std::bit_cast<steertwin_car_signals>(vehicle.signals)};
  for (std::size_t index = 0; index < vehicle.vin.size(); ++index) {
    result.vin[index] = vehicle.vin[index];
  }
  return result;
}

inline VehicleData from_c(const steertwin_vehicle_data& vehicle) {
  return {.alive_counter = vehicle.alive_counter,
          .steering_angle_decideg = vehicle.steering_angle_decideg,
          .steering_rate_degps = vehicle.steering_rate_degps,
          .steering_calibrated = vehicle.steering_calibrated != 0,
          .speed_centikph = vehicle.speed_centikph,
          .gear = static_cast<Gear>(vehicle.gear),
          .selected_gear = static_cast<Gear>(vehicle.selected_gear),
          .lever_moves = vehicle.lever_moves,
          .vin = std::to_array(vehicle.vin),
          .signals = std::bit_cast<decltype(VehicleData::signals)>(vehicle.signals)};
}

inline void copy_to_c(const SteeringOutputs& outputs, steertwin_firmware_outputs& result) {
  result.frame_count = 0;
  for (const CanFrame& frame : outputs.outbox.items()) {
    result.frames[result.frame_count++] = to_c(frame);
  }
  result.dac[0] = outputs.dac[0];
  result.dac[1] = outputs.dac[1];
  result.relay_closed = c_flag(outputs.relay_closed);
  result.chime = c_flag(outputs.chime);
  result.alert_lamp = c_flag(outputs.alert_lamp);
  result.airbag_lamp = c_flag(outputs.airbag_lamp);
  result.turn_signal = outputs.turn_signal;
}

/// The count of frames must be a possible one.
inline void copy_from_c(const steertwin_firmware_outputs& outputs, SteeringOutputs& result) {
  result.start_tick();
  for (const steertwin_can_frame& frame : std::span{outputs.frames}.first(outputs.frame_count)) {
    result.outbox.push(from_c(frame));
  }
  result.dac = std::to_array(outputs.dac);
  result.relay_closed = outputs.relay_closed != 0;
  result.chime = outputs.chime != 0;
  result.alert_lamp = outputs.alert_lamp != 0;
  result.airbag_lamp = outputs.airbag_lamp != 0;
  result.turn_signal = outputs.turn_signal;
}

}  // namespace steertwin::firmware
