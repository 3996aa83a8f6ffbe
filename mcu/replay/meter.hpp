#pragma once

#include <array>
#include <cstdint>

namespace steertwin::mcu {

/// Counts a call's instructions and the stack that it takes.
///
/// Under QEMU's `-icount`, each instruction takes the same virtual time, so a timer counts them.
/// The meter finds that time from a loop of known length, and fails the run unless it then counts
/// other loops exactly.
class Meter {
 public:
  using Function = void (*)(void* object, const void* argument);

  Meter();

  /// From the function's first instruction to its return.
  std::uint32_t count_instructions(Function function, void* object, const void* argument);
  /// Of the deepest call so far.
  [[nodiscard]] std::uint32_t stack_bytes() const;

 private:
  std::uint32_t time(Function function, void* object, const void* argument);
  [[nodiscard]] std::uint32_t instructions_in(std::uint32_t timer_counts) const;

  /// The calls have a stack of their own, so that nothing else wears off its paint.
  alignas(8) std::array<std::uint32_t, 1024> stack_{};
  float instructions_per_count_ = 0.0F;
};

}  // namespace steertwin::mcu
