#pragma once

#include <span>

namespace steertwin::cli {

/// Takes the words of a command line, the program's name first, and returns the exit status.
[[nodiscard]] int run_program(std::span<char*> words);

}  // namespace steertwin::cli
