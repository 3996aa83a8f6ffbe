// An OSCC steering module for `steertwin run --firmware`. See docs/own-firmware.md.
#include <math.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

#include "steertwin_firmware.h"

typedef struct {
  const char* platform;
  uint32_t enable_id, disable_id, command_id, report_id, fault_id;
  bool commands_torque;
  double timeout_ms;
  float override_counts;
} Protocol;

static const Protocol kProtocols[] = {
    {"oscc_v1_1", 0x54, 0x55, 0x64, 0x65, 0x99, false, 250, 1600},
    {"oscc_v1_2", 0x80, 0x81, 0x82, 0x83, 0xAF, true, INFINITY, 2000},
};

enum { kSensorFault = 1, kOverride = 2 };  // the trouble codes

typedef struct {
  Protocol protocol;
  bool enabled;
  uint8_t trouble;
  bool fault_unreported;  // a trouble code stands until a report has carried it
  const char* cause;
  uint32_t ticks, ticks_at_zero, last_command_us;
  float difference_counts;
  uint16_t sensor[2], wanted[2];  // in 12-bit codes
} Module;

static void send_frame(steertwin_firmware_outputs* outputs, steertwin_can_frame frame) {
  frame.dlc = 8;
  frame.data[0] = 0x05;
  frame.data[1] = 0xCC;
  outputs->frames[outputs->frame_count++] = frame;
}

static void disable(Module* module, const char* cause) {
  module->enabled = false;
  module->cause = cause;
}

static void raise_fault(Module* module, uint8_t trouble, const char* cause,
                        steertwin_firmware_outputs* outputs) {
  disable(module, cause);
  module->trouble |= trouble;
  module->fault_unreported = true;
  send_frame(outputs, (steertwin_can_frame){.id = module->protocol.fault_id,
                                            .data = {[2] = 1, [6] = module->trouble}});
}

static float clamp(float value, float lowest, float highest) {
  return value < lowest ? lowest : value > highest ? highest : value;
}

static bool driver_steers(const Module* module) {
  return module->difference_counts > module->protocol.override_counts;
}

static void read_sensor(Module* module, const uint16_t adc[2]) {
  module->sensor[0] = (uint16_t)(adc[0] * 4);
  module->sensor[1] = (uint16_t)(adc[1] * 4);
  if (adc[0] == 0 || adc[1] == 0) {
    ++module->ticks_at_zero;  // an open wire must not read as a driver
    return;
  }
  const float difference = (float)abs(module->sensor[0] - module->sensor[1]);
  module->difference_counts += (difference - module->difference_counts) / 26;
  module->ticks_at_zero = 0;
  if (!module->fault_unreported) {
    module->trouble &= driver_steers(module) ? kOverride : 0;
  }
}

static void take_command(Module* module, const steertwin_can_frame* frame) {
  float high = (float)(frame->data[4] | frame->data[5] << 8);
  float low = (float)(frame->data[2] | frame->data[3] << 8);
  if (module->protocol.commands_torque) {
    float command;
    memcpy(&command, &frame->data[2], sizeof command);
    if (isnan(command)) {
      return;
    }
    const float torque = clamp(12.7F * command, -12.8F, 12.7F);
    high = (2.42F - 0.145F * torque) * 819.2F;
    low = (2.39F + 0.135F * torque) * 819.2F;
  }
  module->wanted[0] = (uint16_t)clamp(high, 738, 3440);
  module->wanted[1] = (uint16_t)clamp(low, 656, 3358);
  module->last_command_us = frame->time_us;
}

static void receive(Module* module, const steertwin_can_frame* frame) {
  const Protocol* protocol = &module->protocol;
  const bool has_magic = frame->dlc >= 2 && frame->data[0] == 0x05 && frame->data[1] == 0xCC;
  if (frame->extended || frame->remote || !has_magic) {
    return;
  }
  if (!module->enabled) {
    module->enabled =
        frame->id == protocol->enable_id && !module->trouble && !module->ticks_at_zero;
    module->last_command_us = frame->time_us;
    memcpy(module->wanted, module->sensor, sizeof module->wanted);
  } else if (frame->id == protocol->command_id && frame->dlc >= 6) {
    take_command(module, frame);
  } else if (frame->id == protocol->disable_id) {
    disable(module, "the host disabled it");
  } else if (frame->id == protocol->fault_id) {
    disable(module, "another module reported a fault");
  }
}

static void watch_timeout(Module* module, uint32_t now_us, steertwin_firmware_outputs* outputs) {
  if (module->enabled && now_us - module->last_command_us >= module->protocol.timeout_ms * 1000) {
    raise_fault(module, 0, "the commands stopped", outputs);
  }
}

uint32_t steertwin_firmware_abi_version(void) {
  return STEERTWIN_FIRMWARE_ABI_VERSION;
}

void* steertwin_firmware_clone(const void* instance) {
  void* copy = malloc(sizeof(Module));
  return copy ? memcpy(copy, instance, sizeof(Module)) : NULL;
}

void* steertwin_firmware_create(const steertwin_firmware_setup* setup) {
  for (size_t index = 0; index < sizeof kProtocols / sizeof *kProtocols; ++index) {
    if (strcmp(setup->platform, kProtocols[index].platform) == 0) {
      return steertwin_firmware_clone(&(Module){.protocol = kProtocols[index]});
    }
  }
  return NULL;
}

void steertwin_firmware_destroy(void* instance) {
  free(instance);
}

int steertwin_firmware_set_parameter(void* instance, const char* name, double number,
                                     const char* text) {
  Module* module = instance;
  (void)text;
  if (strcmp(name, "firmware.command_timeout_ms") != 0) {
    return STEERTWIN_PARAMETER_UNKNOWN;
  }
  module->protocol.timeout_ms = number;
  return STEERTWIN_PARAMETER_TAKEN;
}

const char* steertwin_firmware_disengage_cause(void* instance) {
  return ((const Module*)instance)->cause;
}

void steertwin_firmware_tick(void* instance, const steertwin_firmware_inputs* inputs,
                             steertwin_firmware_outputs* outputs) {
  Module* module = instance;
  read_sensor(module, inputs->adc);
  for (uint32_t index = 0; index < inputs->frame_count; ++index) {
    watch_timeout(module, inputs->frames[index].time_us, outputs);  // a late frame is too late
    receive(module, &inputs->frames[index]);
  }
  watch_timeout(module, inputs->now_us, outputs);
  if (module->enabled && module->ticks_at_zero > 100) {
    raise_fault(module, kSensorFault, "the torque sensor reads zero", outputs);
  } else if (module->enabled && driver_steers(module)) {
    raise_fault(module, kOverride, "the driver took the wheel", outputs);
  }

  // The relay switches only between equal voltages.
  if (module->enabled != outputs->relay_closed) {
    memcpy(outputs->dac, module->sensor, sizeof outputs->dac);
    outputs->relay_closed = module->enabled;
  } else if (module->enabled) {
    memcpy(outputs->dac, module->wanted, sizeof outputs->dac);
  }

  if (module->ticks++ % 20 == 3) {
    module->fault_unreported = false;
    const bool overridden = module->trouble & kOverride;
    send_frame(outputs,
               (steertwin_can_frame){.id = module->protocol.report_id,
                                     .data = {[2] = module->enabled, overridden, module->trouble}});
  }
}
