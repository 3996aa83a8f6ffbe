#pragma once

#include <bit>
#include <cstdint>
#include <string>
#include <string_view>

namespace steertwin::sim {

/// The finaliser of SplitMix64: a bijection in which each input bit affects all output bits.
constexpr std::uint64_t mix_bits(std::uint64_t bits) {
  bits = (bits ^ bits >> 30U) * 0xBF58'476D'1CE4'E5B9U;
  bits = (bits ^ bits >> 27U) * 0x94D0'49BB'1331'11EBU;
  return bits ^ bits >> 31U;
}

/// 2^64 over the golden ratio.
inline constexpr std::uint64_t kGoldenStep = 0x9E37'79B9'7F4A'7C15U;
/// 2^64 over the silver ratio, made odd.
inline constexpr std::uint64_t kSilverStep = 0x6A09'E667'F3BC'C909U;

/// A fingerprint of a sequence, for telling runs apart. It is no defence against forgery.
class Digest {
 public:
  constexpr void add_bits(std::uint64_t bits) { value_ = mix_bits((value_ + kGoldenStep) ^ bits); }
  constexpr void add_number(double number) { add_bits(std::bit_cast<std::uint64_t>(number)); }
  constexpr void add_text(std::string_view text) {
    for (const char character : text) {
      add_bits(static_cast<unsigned char>(character));
    }
  }

  [[nodiscard]] constexpr std::uint64_t value() const { return value_; }

 private:
  std::uint64_t value_ = 0;
};

/// As files of results have it: 16 hex digits.
[[nodiscard]] std::string text_of_digest(std::uint64_t value);

}  // namespace steertwin::sim
