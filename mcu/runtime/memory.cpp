// All that is needed of a C library: the compiler calls these to copy and to clear structs.

#include <cstddef>
#include <cstdint>

/// A Cortex-M4 moves a word in one instruction, aligned or not.
constexpr std::size_t kWord = sizeof(std::uint32_t);

extern "C" void* memcpy(void* destination, const void* source, std::size_t size) {
  auto* to = static_cast<std::byte*>(destination);
  const auto* from = static_cast<const std::byte*>(source);
  for (; size >= kWord; size -= kWord, to += kWord, from += kWord) {
    __builtin_memcpy(to, from, kWord);
  }
  for (; size > 0; --size) {
    *to++ = *from++;
  }
  return destination;
}

extern "C" void* memset(void* destination, int value, std::size_t size) {
  auto* to = static_cast<std::byte*>(destination);
  const std::uint32_t word = static_cast<std::uint8_t>(value) * 0x0101'0101U;
  for (; size >= kWord; size -= kWord, to += kWord) {
    __builtin_memcpy(to, &word, kWord);
  }
  for (; size > 0; --size) {
    *to++ = static_cast<std::byte>(value);
  }
  return destination;
}
