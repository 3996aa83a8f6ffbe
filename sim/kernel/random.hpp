#pragma once

#include <array>
#include <numbers>

#include "sim/kernel/digest.hpp"

namespace steertwin::sim {

/// One noise source's own stream, so that adding a source disturbs no other. The standard
/// library's distributions differ between implementations, and so cannot serve.
class Random {
 public:
  Random(std::uint64_t seed, std::string_view source) {
    Digest digest;
    digest.add_bits(seed);
    digest.add_text(source);
    state_ = digest.value();
  }

  std::uint64_t bits() {
    state_ += kGoldenStep;
    return mix_bits(state_);
  }

  /// In [0, 1).
  double uniform() { return static_cast<double>(bits() >> 11U) * 0x1p-53; }

  /// Two independent values, each the sum of four uniform draws: near normal, with mean 0 and
  /// deviation 1, but bounded.
  std::array<double, 2> bells() {
    constexpr std::uint64_t kEvenBytes = 0x00FF'00FF'00FF'00FFU;
    const std::uint64_t draws = bits();
    const std::uint64_t pairs = (draws & kEvenBytes) + (draws >> 8U & kEvenBytes);
    const std::uint64_t sums = pairs + (pairs >> 16U);
    const auto centred = [](std::uint64_t sum) {
      return (static_cast<std::uint16_t>(sum) - 2 * 0xFF) * (std::numbers::sqrt3 / 0x100);
    };
    return {centred(sums), centred(sums >> 32U)};
  }
  double bell() { return bells()[0]; }
  static constexpr double kBellBound = 2 * std::numbers::sqrt3;

 private:
  std::uint64_t state_ = 0;
};

}  // namespace steertwin::sim
