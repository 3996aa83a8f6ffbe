#include "mcu/replay/meter.hpp"

#include "mcu/replay/semihosting.hpp"
#include "mcu/runtime/registers.hpp"

namespace steertwin::mcu {

/// Returns how far SysTick fell during the call, modulo 2^32.
extern "C" std::uint32_t timed_call(void* object, const void* argument, Meter::Function function,
                                    void* stack_top);
/// `rounds` points to a `std::uint32_t`.
extern "C" void known_loop(void* unused, const void* rounds);

namespace {

constexpr std::uint32_t kPaint = 0xA5A5'A5A5;
/// Between its two readings, `timed_call` has the call and one of those readings.
constexpr std::uint32_t kOwnInstructions = 2;

constexpr std::uint32_t instructions_of_loop(std::uint32_t rounds) {
  return 2 * rounds + 2;
}

}  // namespace

Meter::Meter() {
  stack_.fill(kPaint);
  SysTick::start(SysTick::kLongestPeriod);

  constexpr std::uint32_t kRounds = 500'000;
  instructions_per_count_ = static_cast<float>(instructions_of_loop(kRounds) + kOwnInstructions) /
                            static_cast<float>(time(known_loop, nullptr, &kRounds));
  for (std::uint32_t rounds = 1; rounds < 10'000; rounds += 1 + rounds / 4) {
    if (count_instructions(known_loop, nullptr, &rounds) != instructions_of_loop(rounds)) {
      fail(ExitStatus::bad_input, "the timer cannot count instructions; give QEMU -icount shift=7");
    }
  }
}

std::uint32_t Meter::count_instructions(Function function, void* object, const void* argument) {
  return instructions_in(time(function, object, argument)) - kOwnInstructions;
}

std::uint32_t Meter::stack_bytes() const {
  std::size_t untouched = 0;
  while (untouched < stack_.size() && stack_[untouched] == kPaint) {
    ++untouched;
  }
  return static_cast<std::uint32_t>((stack_.size() - untouched) * sizeof kPaint);
}

std::uint32_t Meter::time(Function function, void* object, const void* argument) {
  return timed_call(object, argument, function, stack_.data() + stack_.size()) %
         SysTick::kLongestPeriod;
}

std::uint32_t Meter::instructions_in(std::uint32_t timer_counts) const {
  const float instructions = static_cast<float>(timer_counts) * instructions_per_count_;
  return static_cast<std::uint32_t>(instructions + 0.5F);  // NOLINT(bugprone-incorrect-roundings)
}

}  // namespace steertwin::mcu
