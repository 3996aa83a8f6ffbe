// Firmware in the manner of an Arduino sketch: all its state is global. Each tick sends its counts,
// each of which is kept in a way that could leak from one power-up into another.
#include "steertwin_firmware.h"

// NOLINTBEGIN(misc-use-internal-linkage): sketches export their globals
unsigned char ticks;
unsigned char daylight;  // the C library has one too

inline unsigned char& unique_ticks() {
  static unsigned char count;
  return count;
}

thread_local unsigned char thread_ticks;
// NOLINTEND(misc-use-internal-linkage)

uint32_t steertwin_firmware_abi_version() {
  return STEERTWIN_FIRMWARE_ABI_VERSION;
}

void* steertwin_firmware_create(const steertwin_firmware_setup* /*setup*/) {
  return &ticks;
}

void steertwin_firmware_tick(void* /*instance*/, const steertwin_firmware_inputs* /*inputs*/,
                             steertwin_firmware_outputs* outputs) {
  steertwin_can_frame& frame = outputs->frames[outputs->frame_count++];
  frame.id = 0x700;
  frame.dlc = 4;
  frame.data[0] = ticks++;
  frame.data[1] = daylight++;
  frame.data[2] = unique_ticks()++;
  frame.data[3] = thread_ticks++;
}

void steertwin_firmware_destroy(void* /*instance*/) {}
