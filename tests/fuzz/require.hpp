#pragma once

#include <cstdio>
#include <cstdlib>

namespace steertwin::tests {

/// libFuzzer keeps the input that ends the process.
inline void require(bool holds, const char* property) {
  if (!holds) {
    std::fputs("broken property: ", stderr);
    std::fputs(property, stderr);
    std::fputs("\n", stderr);
    std::abort();
  }
}

}  // namespace steertwin::tests
