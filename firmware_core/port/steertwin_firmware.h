// The boundary between steertwin and a steering firmware in a shared library. C99 or C++.
//
// Within one ABI version, a struct that starts with `size` grows only at its end, and zero is the
// neutral value of each new field. steertwin owns these structs, sets `size` to the bytes that it
// knows, and follows them with zeros up to 4096 bytes. So a library works with an older or a newer
// steertwin, and need read `size` only to tell a zero from a field that is not supplied.
//
// A flag is true unless it is 0. Left and forward are positive. Pointers last for the call.
#ifndef STEERTWIN_FIRMWARE_H
#define STEERTWIN_FIRMWARE_H

#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#define STEERTWIN_FIRMWARE_ABI_VERSION 1
#define STEERTWIN_FIRMWARE_MAX_SENT_FRAMES 16

typedef struct steertwin_can_frame {
  uint32_t id;
  uint8_t extended;
  uint8_t remote;
  uint8_t dlc;  // 0 to 15; codes above 8 carry 8 bytes
  uint8_t data[8];
  uint32_t time_us;  // when a received frame ended; ignored in one that is sent
} steertwin_can_frame;

// Wheels and doors run front left, front right, rear left, rear right. States and buttons are
// numbered as in the Dataspeed signals that report them.
// clang-format off
typedef struct steertwin_car_signals {
  float wheel_speed_radps[4], wheel_count[4];
  float accel_left_mps2, accel_forward_mps2, accel_up_mps2, accel_over_ground_mps2;
  float roll_rate_radps, yaw_rate_radps, stationary;
  float brake_request_nm, brake_torque_nm, brake_pedal_percent, brake_pressure_bar;
  float axle_torque_nm, engine_rpm, throttle_pedal_percent, throttle_rate_percent_per_ms;
  float gear_number, fuel_percent, battery_v, odometer_km;
  float turn_stalk, high_beam, wiper, ambient_light, outside_temperature_c, hybrid_battery_v;
  float door[4], hood, trunk, passenger_present, passenger_airbag, belt_driver, belt_passenger;
  float tyre_pressure_kpa[4];
  float cruise_on, cruise_off, cruise_on_off, cruise_resume, cruise_cancel, cruise_resume_cancel;
  float cruise_resume_up, cruise_resume_down, cruise_set_up, cruise_set_down;
  float cruise_gap_up, cruise_gap_down, cruise_mode, lane_assist;
  float left_pad[5], right_pad[5];  // OK, up, down, left, right
  float media, volume_up, volume_down, mute, speak, previous, next, call_start, call_end;
  float cross_traffic_left, cross_traffic_left_on, blind_spot_left, blind_spot_left_on;
  float cross_traffic_right, cross_traffic_right_on, blind_spot_right, blind_spot_right_on;
  float sonar_m[12], sonar_on, sonar_fault;
  float hill_start_status, hill_start_mode, parking_brake;
  float brake_pedal_quality, throttle_pedal_quality;
  float abs_active, abs_on, stability_active, stability_on, traction_active, traction_on;
  float assist_decel_mps2, assist_source, collision_warning_on, collision_warning;
  float emergency_brake_on, emergency_brake_precharge, emergency_brake;
  float cruise_enabled, cruise_braking;
} steertwin_car_signals;
// clang-format on

// The latest sample of the car's own network: delayed and quantised.
typedef struct steertwin_vehicle_data {
  uint32_t size;
  uint32_t time_us;  // when it arrived
  int32_t speed_centikph;
  int16_t steering_angle_decideg;
  int16_t steering_rate_degps;
  uint8_t steering_calibrated;
  uint8_t alive_counter;  // changes with each sample
  uint8_t gear;           // 0 none, 1 park, 2 reverse, 3 neutral, 4 drive, 5 low
  uint8_t selected_gear;  // differs from `gear` during a shift
  uint8_t lever_moves;    // changes each time the driver moves the lever
  char vin[17];           // not terminated; all zeros until the car has sent it
  steertwin_car_signals signals;
} steertwin_vehicle_data;

typedef struct steertwin_firmware_setup {
  uint32_t size;
  uint32_t adc_bits;     // 10 on OSCC's board, 12 on Dataspeed's
  const char* platform;  // such as "oscc_v1_2"
} steertwin_firmware_setup;

typedef struct steertwin_firmware_inputs {
  uint32_t size;
  uint32_t now_us;                    // the board's clock, which drifts and wraps
  const steertwin_can_frame* frames;  // all that others sent since the last tick, oldest first
  const steertwin_vehicle_data* vehicle;
  uint32_t frame_count;
  uint16_t adc[2];  // the torque sensor, over 5 V; torque to the left raises [0] and lowers [1]
  uint16_t supply_mv;
  uint8_t transmit_stalled;  // a frame has been waiting for the bus for several ticks
  uint8_t reserved[5];
} steertwin_firmware_inputs;

// All zeros at power-up. Each tick starts with no frames, and with the rest as the last left it.
typedef struct steertwin_firmware_outputs {
  uint32_t size;
  uint32_t frame_count;
  steertwin_can_frame frames[STEERTWIN_FIRMWARE_MAX_SENT_FRAMES];
  uint16_t dac[2];       // 12 bits over 5 V, written before the relay switches
  uint8_t relay_closed;  // the EPAS gets the DACs in place of the sensor: steering is engaged
  uint8_t chime;
  uint8_t alert_lamp;
  uint8_t airbag_lamp;
  uint8_t turn_signal;  // 0 none, 1 left, 2 right
  uint8_t reserved[3];
} steertwin_firmware_outputs;

enum {
  STEERTWIN_PARAMETER_TAKEN = 0,
  STEERTWIN_PARAMETER_UNKNOWN = 1,
  STEERTWIN_PARAMETER_BAD_VALUE = 2
};

// What the library defines. Each power-up loads a fresh copy of it, so globals start clean.
#pragma GCC visibility push(default)

// Returns STEERTWIN_FIRMWARE_ABI_VERSION.
uint32_t steertwin_firmware_abi_version(void);
// A power-up. Returns what the other calls get as `instance`, or null to refuse the platform.
void* steertwin_firmware_create(const steertwin_firmware_setup* setup);
// Called once in each millisecond of the board's clock.
void steertwin_firmware_tick(void* instance, const steertwin_firmware_inputs* inputs,
                             steertwin_firmware_outputs* outputs);
void steertwin_firmware_destroy(void* instance);

// Optional. Called before the first tick, once for each parameter that the user set, such as
// "firmware.command_timeout_ms". `number` is NaN if `text` is neither a number, true nor false.
// Returns a STEERTWIN_PARAMETER_ code.
int steertwin_firmware_set_parameter(void* instance, const char* name, double number,
                                     const char* text);
// Optional. Called after a tick that opened the relay. Returns why, in UTF-8 that lasts until the
// next call, or null.
const char* steertwin_firmware_disengage_cause(void* instance);
// Optional. Returns an instance that goes on from the same state, or null. The two share one copy
// of the library, on any threads, so firmware with state in globals must leave this out.
void* steertwin_firmware_clone(const void* instance);

#pragma GCC visibility pop

#ifdef __cplusplus
}
#endif

#endif
