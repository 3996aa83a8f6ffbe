#pragma once

#include <algorithm>
#include <cstdint>

#include "firmware_core/hardware.hpp"

// Little-endian fields of a payload, as all Dataspeed messages have them.
namespace steertwin::firmware {

constexpr bool is_message(const CanFrame& frame, std::uint32_t id) {
  return frame.id == id && !frame.extended && !frame.remote;
}

constexpr bool get_flag(std::uint64_t payload, unsigned bit) {
  return (payload >> bit & 1U) != 0;
}

constexpr std::int32_t get_unsigned(std::uint64_t payload, unsigned start, unsigned length) {
  return static_cast<std::int32_t>(payload >> start & ((1U << length) - 1));
}

constexpr std::int32_t get_signed(std::uint64_t payload, unsigned start, unsigned length) {
  const std::int32_t pattern = get_unsigned(payload, start, length);
  return get_flag(payload, start + length - 1) ? pattern - (1 << length) : pattern;
}

constexpr std::uint64_t put_flag(bool value, unsigned bit) {
  return std::uint64_t{value ? 1U : 0U} << bit;
}

/// Keeps the low bits, whatever the value.
constexpr std::uint64_t put_bits(std::int32_t value, unsigned start, unsigned length) {
  return (static_cast<std::uint64_t>(value) & ((std::uint64_t{1} << length) - 1)) << start;
}

/// Saturates one step short of the lowest value, which is the "unknown" code where there is one.
constexpr std::uint64_t put_signed(std::int32_t value, unsigned start, unsigned length) {
  const std::int32_t highest = (1 << (length - 1)) - 1;
  return put_bits(std::clamp(value, -highest, highest), start, length);
}

/// Saturates one step short of the highest value, likewise.
constexpr std::uint64_t put_unsigned(std::int32_t value, unsigned start, unsigned length) {
  return put_bits(std::clamp<std::int32_t>(value, 0, (1 << length) - 2), start, length);
}

}  // namespace steertwin::firmware
