// A control law in a shared library, in place of the Dataspeed module's angle servo. C99 or C++.
//
// Within one ABI version the inputs grow only at their end. steertwin sets `size` to the bytes that
// it knows, and follows them with zeros up to 4096 bytes, so a library works with an older or a
// newer steertwin.
//
// Left and forward are positive. Pointers last for the call.
#ifndef STEERTWIN_CONTROLLER_H
#define STEERTWIN_CONTROLLER_H

#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#define STEERTWIN_CONTROLLER_ABI_VERSION 1
#define STEERTWIN_CONTROLLER_PERIOD_S 0.001

// Only what the module itself can sense.
typedef struct steertwin_controller_inputs {
  uint32_t size;
  uint32_t ignore_driver;    // 1 while the command has IGNORE
  double engaged_s;          // exactly 0 when steering starts, which is the time to reset all state
  double command_deg;        // from the host or the ULC, within the platform's range
  double max_rate_degps;     // SVEL, which the law itself must keep to
  double angle_deg;          // of the wheel, from the car's latest sample, in steps of 0.1
  double rate_degps;         // from the same sample, in steps of 1
  double speed_mps;          // from the same sample
  double yaw_rate_radps;     // from the same sample
  double sample_age_s;       // since that sample arrived; it was a few ms old even then
  double column_torque_nm;   // from the torque sensor, in this tick
  double applied_torque_nm;  // what the EPAS was shown in the last tick, after all limits
} steertwin_controller_inputs;

// What the library defines. Each power-up loads a fresh copy of it, so globals start clean.
#pragma GCC visibility push(default)

// Returns STEERTWIN_CONTROLLER_ABI_VERSION.
uint32_t steertwin_controller_abi_version(void);
// A power-up. Returns what the other calls get as `instance`, or null to refuse the platform.
void* steertwin_controller_create(const char* platform);
// Called in each tick that steers to an angle. Returns the torque in Nm to show the EPAS in place
// of the sensor's. The module limits its size and its slew. One that is not finite fails the run.
double steertwin_controller_step(void* instance, const steertwin_controller_inputs* inputs);
void steertwin_controller_destroy(void* instance);

// Optional, for copying a twin. Returns an instance that goes on from the same state, or null. The
// two share one copy of the library, so a law with state in globals must leave this out.
void* steertwin_controller_clone(const void* instance);

#pragma GCC visibility pop

#ifdef __cplusplus
}
#endif

#endif
