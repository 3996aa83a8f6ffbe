#pragma once

#include <cerrno>
#include <string>
#include <system_error>

#include "sim/input/input_error.hpp"

namespace steertwin::sim {

/// Throws `InputError`, with the cause of the system call that has just failed.
[[noreturn]] inline void refuse_with_errno(const std::string& what) {
  throw InputError{what + ": " + std::generic_category().message(errno)};
}

}  // namespace steertwin::sim
