#pragma once

#include <fcntl.h>
#include <unistd.h>

#include <array>
#include <cstdlib>

// What the copy of the firmware that scripts/mutate builds calls at each site of a mutant.
// STEERTWIN_MUTANT is the number of the one to switch on. If STEERTWIN_REACHED names a file, the
// number of each mutant that would have made a difference here is added to it, as a 32-bit word.
namespace steertwin::mutation {

enum class State : unsigned char { unvisited, off, on };

/// All zeros at first, so that it is ready before any constant is initialised.
inline std::array<State, 1U << 17U> states{};

[[gnu::cold, gnu::noinline]] inline void visit(unsigned mutant) {
  const char* const chosen = std::getenv("STEERTWIN_MUTANT");
  const bool is_chosen = chosen != nullptr && std::strtoul(chosen, nullptr, 10) == mutant;
  states[mutant] = is_chosen ? State::on : State::off;

  if (const char* const path = std::getenv("STEERTWIN_REACHED")) {
    static const int file = open(path, O_WRONLY | O_APPEND);
    if (write(file, &mutant, sizeof mutant) < 0) {
      std::abort();
    }
  }
}

[[gnu::always_inline]] inline bool on(unsigned mutant) {
  if (states[mutant] == State::off) [[likely]] {
    return false;
  }
  if (states[mutant] == State::unvisited) {
    visit(mutant);
  }
  return states[mutant] == State::on;
}

/// < or <=, and for the mutant the other. Only equal operands count as reaching it.
[[gnu::always_inline]] inline bool below(unsigned mutant, auto left, auto right, bool or_equal) {
  return left == right ? or_equal != on(mutant) : left < right;
}

/// + or -, and for the mutant the other. Likewise, a term of zero does not reach it.
[[gnu::always_inline]] inline auto sum(unsigned mutant, auto left, auto right, bool minus) {
  return minus != (right != 0 && on(mutant)) ? left - right : left + right;
}

}  // namespace steertwin::mutation
