#pragma once

#include <cstddef>

#include "firmware_core/blocks/channel_pair.hpp"
#include "firmware_core/blocks/supervisor.hpp"
#include "firmware_core/kit/bits.hpp"

// What the modules of a kit read of each other's frames.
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

/// Any module's command or report, read just far enough to follow its state.
class KitFrame {
 public:
  [[gnu::always_inline]] explicit constexpr KitFrame(const CanFrame& frame)
      : payload_{frame.payload}, module_{static_cast<Module>(frame.id >> 1U & 3U)} {
    const bool of_a_module = is_message(frame, command_id(Module::brake) | (frame.id & 7U));
    const bool complete = frame.dlc >= 8 || (module_ == Module::shifter && frame.dlc >= 1);
    if (of_a_module && complete) {
      kind_ = (frame.id & 1U) == 0 ? Kind::command : Kind::report;
    }
  }

  [[nodiscard]] constexpr bool is_command() const { return kind_ == Kind::command; }
  [[nodiscard]] constexpr bool is_report() const { return kind_ == Kind::report; }
  [[nodiscard]] constexpr Module module() const { return module_; }
  [[nodiscard]] constexpr bool has_enable() const { return module_ != Module::shifter; }

  // Of a command with an EN.
  [[nodiscard]] constexpr bool asks_to_engage() const { return flag(is_pedal() ? 24 : 16); }
  [[nodiscard]] constexpr bool from_ulc() const { return is_pedal() && flag(31); }
  [[nodiscard]] constexpr std::uint8_t count() const {
    return static_cast<std::uint8_t>(payload_ >> 56U);
  }

  // Of a report.
  [[nodiscard]] constexpr std::int32_t flags() const { return get_unsigned(payload_, 56, 8); }
  [[nodiscard]] constexpr bool overridden() const { return flag(has_enable() ? 57 : 3); }
  [[nodiscard]] constexpr bool engaged() const { return has_enable() && flag(56); }
  [[nodiscard]] constexpr bool watchdog_fault() const { return has_enable() && flag(59); }
  [[nodiscard]] constexpr bool timed_out() const { return flag(63); }
  [[nodiscard]] constexpr bool driver_active() const { return is_pedal() && flag(58); }
  [[nodiscard]] constexpr bool own_fault() const {
    return flag(60) || flag(61) || flag(62) || (!is_pedal() && flag(58));
  }

 private:
  enum class Kind : std::uint8_t { command, report, other };

  [[nodiscard]] constexpr bool is_pedal() const { return module_ <= Module::throttle; }
  [[nodiscard]] constexpr bool flag(unsigned bit) const { return get_flag(payload_, bit); }

  std::uint64_t payload_;
  Module module_;
  Kind kind_ = Kind::other;
};

/// The flags of each module's latest report.
class PeerFlags {
 public:
  void observe(const KitFrame& frame) {
    if (frame.is_report()) {
      const unsigned bit = 1U << index_of(frame.module());
      overridden_ = frame.overridden() ? overridden_ | bit : overridden_ & ~bit;
      watchdog_fault_ = frame.watchdog_fault() ? watchdog_fault_ | bit : watchdog_fault_ & ~bit;
    }
  }

  [[nodiscard]] bool overridden(Module module) const {
    return (overridden_ >> index_of(module) & 1U) != 0;
  }
  [[nodiscard]] bool any_overridden() const { return overridden_ != 0; }
  [[nodiscard]] bool any_watchdog_fault() const { return watchdog_fault_ != 0; }

 private:
  unsigned overridden_ = 0;
  unsigned watchdog_fault_ = 0;
};

}  // namespace steertwin::firmware
