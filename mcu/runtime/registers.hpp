#pragma once

#include <cstdint>

namespace steertwin::mcu {

template <typename Registers>
volatile Registers& registers_at(std::uintptr_t address) {
  return *reinterpret_cast<volatile Registers*>(address);  // NOLINT(performance-no-int-to-ptr)
}

/// The 24-bit timer of every Cortex-M4, which counts the processor's clock downward.
struct SysTick {
  static constexpr std::uintptr_t kAddress = 0xE000'E010;
  static constexpr std::uint32_t kLongestPeriod = 1U << 24U;

  static void start(std::uint32_t period) {
    constexpr std::uint32_t kRunOnProcessorClock = 0b101;
    volatile auto& timer = registers_at<SysTick>(kAddress);
    timer.reload = period - 1;
    timer.current = 0;
    timer.control = kRunOnProcessorClock;
  }

  /// Whether a period has ended since the last call.
  static bool wrapped() { return (registers_at<SysTick>(kAddress).control & 1U << 16U) != 0; }

  std::uint32_t control;
  std::uint32_t reload;
  std::uint32_t current;
};

}  // namespace steertwin::mcu
