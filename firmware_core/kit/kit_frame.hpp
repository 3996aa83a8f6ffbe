#pragma once

#include "firmware_core/kit/status.hpp"

// What the modules of a kit read of each other's frames.
namespace steertwin::firmware {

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
