// Firmware that does as the test says: each macro is given on the compiler's command line.
#include <stddef.h>
#include <stdio.h>
#include <string.h>

#include "steertwin_firmware.h"

#ifndef ABI_VERSION
#define ABI_VERSION STEERTWIN_FIRMWARE_ABI_VERSION
#endif
#ifndef TICK
#define TICK
#endif
#ifndef CAUSE
#define CAUSE heard
#endif

const char* from_dependency(void);

static char heard[200];
static unsigned ticks;

uint32_t steertwin_firmware_abi_version(void) {
  return ABI_VERSION;
}

void* steertwin_firmware_create(const steertwin_firmware_setup* setup) {
  snprintf(heard, sizeof heard, "%s %u", setup->platform, setup->adc_bits);
  return strcmp(setup->platform, "ford_u6") == 0 ? NULL : heard;
}

int steertwin_firmware_set_parameter(void* instance, const char* name, double number,
                                     const char* text) {
  if (strstr(name, "chime") || strstr(name, "unheard")) {
    return STEERTWIN_PARAMETER_UNKNOWN;
  }
  if (number < 0) {
    return number == -1 ? STEERTWIN_PARAMETER_BAD_VALUE : 7;
  }
  const size_t used = strlen(heard);
  snprintf(heard + used, sizeof heard - used, ", %s %g %s", name, number, text);
  return STEERTWIN_PARAMETER_TAKEN;
}

void steertwin_firmware_tick(void* instance, const steertwin_firmware_inputs* in,
                             steertwin_firmware_outputs* out) {
  out->relay_closed = ++ticks == 2;
  TICK;
}

const char* steertwin_firmware_disengage_cause(void* instance) {
  return CAUSE;
}

void steertwin_firmware_destroy(void* instance) {}
