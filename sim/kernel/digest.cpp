#include "sim/kernel/digest.hpp"

#include <fmt/format.h>

namespace steertwin::sim {

std::string text_of_digest(std::uint64_t value) {
  return fmt::format("{:016x}", value);
}

}  // namespace steertwin::sim
