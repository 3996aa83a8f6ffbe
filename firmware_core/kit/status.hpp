#pragma once

#include <cstddef>

#include "firmware_core/blocks/channel_pair.hpp"
#include "firmware_core/blocks/supervisor.hpp"
#include "firmware_core/kit/bits.hpp"

// The modules of a kit, their ids, and what their reports have in common.
namespace steertwin::firmware {

/// The first three are in the order of their ids, and of their WDCSRC codes.
enum class Module : std::uint8_t { brake, throttle, steering, shifter };

/// Those that have an EN, and that the watchdog counter covers.
inline constexpr std::size_t kEnabledModules = 3;

constexpr std::size_t index_of(Module module) {
  return static_cast<std::size_t>(module);
}
constexpr std::uint32_t command_id(Module module) {
  return 0x060 + 2 * static_cast<std::uint32_t>(module);
}
constexpr std::uint32_t report_id(Module module) {
  return command_id(module) + 1;
}

inline constexpr std::uint32_t kSteeringReportId = report_id(Module::steering);
inline constexpr std::uint32_t kLicenseId = 0x07E;
inline constexpr std::uint32_t kVersionId = 0x07F;
inline constexpr std::uint8_t kClearOnlyDlc = 4;

/// The flags that the steering and pedal reports have in common.
struct Status {
  bool engaged = false;
  bool overridden = false;
  bool watchdog_fault = false;
  bool channel_1_fault = false;
  bool channel_2_fault = false;
  bool supply_fault = false;
  bool timed_out = false;
};

inline Status status_of(const Supervisor& supervisor, const ChannelPair& sensor,
                        bool watchdog_fault, bool supply_fault) {
  return {.engaged = supervisor.engaged(),
          .overridden = supervisor.overridden(),
          .watchdog_fault = watchdog_fault,
          .channel_1_fault = sensor.fault(0),
          .channel_2_fault = sensor.fault(1),
          .supply_fault = supply_fault,
          .timed_out = supervisor.timed_out()};
}

/// All but FLTPWR, whose place differs.
constexpr std::uint64_t put_common_flags(const Status& status) {
  return put_flag(status.engaged, 56) | put_flag(status.overridden, 57) |
         put_flag(status.watchdog_fault, 59) | put_flag(status.channel_1_fault, 60) |
         put_flag(status.channel_2_fault, 61) | put_flag(status.timed_out, 63);
}

}  // namespace steertwin::firmware
