#include "bus/wire.hpp"

#include <array>
#include <cstddef>

namespace steertwin::bus {
namespace {

constexpr unsigned kCrcPolynomial = 0x4599;
constexpr unsigned kCrcMask = 0x7FFF;
constexpr int kCrcBits = 15;
constexpr unsigned kExtensionBits = 18;
constexpr std::uint32_t kExtensionMask = (1U << kExtensionBits) - 1;

constexpr int kStandardHeaderBits = 19;
constexpr int kExtendedHeaderBits = 39;

/// The bits from start of frame through DLC, the first one highest.
std::uint64_t header_of(const Frame& frame) {
  const std::uint64_t key = arbitration_key(frame);
  if (frame.extended) {
    return key << 6U | frame.dlc;
  }
  // A standard frame's key ends with IDE; one reserved bit and the DLC follow.
  return (key >> (kExtensionBits + 1)) << 5U | frame.dlc;
}

constexpr int whole_bytes(int bits) {
  return (bits + 7) / 8;
}

constexpr std::size_t byte_of(std::uint64_t value, int index) {
  return value >> (8 * index) & 0xFFU;
}

/// Row n holds the CRC of each byte with n zero bytes after it. The CRC is linear, so that of a
/// frame is the exclusive or of one entry for each of its bytes.
constexpr auto kCrcTables = [] {
  std::array<std::array<std::uint16_t, 256>, whole_bytes(kExtendedHeaderBits) + kMaxDataBytes>
      tables{};
  for (unsigned byte = 0; byte < 256; ++byte) {
    unsigned crc = byte << 7U;
    for (auto& table : tables) {
      for (int bit = 0; bit < 8; ++bit) {
        const bool carries = (crc & 0x4000U) != 0;
        crc = (crc << 1U ^ (carries ? kCrcPolynomial : 0U)) & kCrcMask;
      }
      table[byte] = static_cast<std::uint16_t>(crc);
    }
  }
  return tables;
}();

/// The stuffing logic has a state for each level and length of run: 8 in all. It is kept as the
/// place of a byte within a word.
constexpr unsigned state_of(unsigned run, unsigned level) {
  return 8 * (2 * (run - 1) + level);
}
constexpr unsigned kStateBits = 6;
constexpr unsigned kStateMask = (1U << kStateBits) - 1;

/// The state after one byte, with the number of bits stuffed above it.
constexpr std::uint64_t stuff_byte(unsigned run, unsigned level, unsigned byte) {
  unsigned stuff_bits = 0;
  for (int index = 7; index >= 0; --index) {
    const unsigned bit = byte >> index & 1U;
    run = bit == level ? run + 1 : 1;
    level = bit;
    if (run == kStuffAfterBits) {
      ++stuff_bits;
      level ^= 1U;
      run = 1;
    }
  }
  return stuff_bits << kStateBits | state_of(run, level);
}

/// For each byte, its outcomes from all states in one word. So no look-up waits for the one before.
constexpr auto kStuffTable = [] {
  std::array<std::uint64_t, 256> table{};
  for (unsigned byte = 0; byte < table.size(); ++byte) {
    for (unsigned run = 1; run < kStuffAfterBits; ++run) {
      table[byte] |= stuff_byte(run, 0, byte) << state_of(run, 0);
      table[byte] |= stuff_byte(run, 1, byte) << state_of(run, 1);
    }
  }
  return table;
}();

class StuffCounter {
 public:
  void feed(std::size_t byte) {
    outcome_ = kStuffTable[byte] >> (outcome_ & kStateMask);
    count_ += outcome_ & 0xFFU & ~kStateMask;
  }
  [[nodiscard]] int stuff_bits() const { return static_cast<int>(count_ >> kStateBits); }

 private:
  std::uint64_t outcome_ = state_of(1, 0);
  std::uint64_t count_ = 0;
};

struct Measure {
  std::uint16_t crc = 0;
  int bits = 0;
};

/// This is most of what a frame costs. It is inlined so that constant sizes unroll its loops.
[[gnu::always_inline]] inline Measure measure(const Frame& frame, int header_bits, int data_bytes) {
  // Both ends are padded to whole bytes with bits that can neither make nor extend a run.
  // The CRC starts at zero, so it takes the header padded with zeros.
  const std::uint64_t header = header_of(frame);
  const std::uint64_t padded_header = header | std::uint64_t{0b10101} << header_bits;
  auto bytes_left =
      static_cast<std::size_t>(whole_bytes(header_bits)) + static_cast<std::size_t>(data_bytes);
  StuffCounter counter;
  std::uint16_t crc = 0;
#pragma GCC unroll 5
  for (int index = whole_bytes(header_bits) - 1; index >= 0; --index) {
    crc ^= kCrcTables[--bytes_left][byte_of(header, index)];
    counter.feed(byte_of(padded_header, index));
  }
#pragma GCC unroll 8
  for (int index = 0; index < data_bytes; ++index) {
    crc ^= kCrcTables[--bytes_left][byte_of(frame.payload, index)];
    counter.feed(byte_of(frame.payload, index));
  }
  const unsigned padded_crc = unsigned{crc} << 1U | (~unsigned{crc} & 1U);
  counter.feed(byte_of(padded_crc, 1));
  counter.feed(byte_of(padded_crc, 0));
  return {.crc = crc,
          .bits = header_bits + 8 * data_bytes + kCrcBits + counter.stuff_bits() + kTrailerBits};
}

[[gnu::noinline]] Measure measure_any(const Frame& frame) {
  return frame.extended ? measure(frame, kExtendedHeaderBits, frame.size())
                        : measure(frame, kStandardHeaderBits, frame.size());
}

}  // namespace

std::uint16_t crc15(const Frame& frame) {
  return measure_any(frame).crc;
}

int frame_bits(const Frame& frame) {
  if (frame.dlc == kMaxDataBytes && !frame.remote && !frame.extended) {
    return measure(frame, kStandardHeaderBits, kMaxDataBytes).bits;
  }
  return measure_any(frame).bits;
}

WireBits wire_bits(const Frame& frame) {
  WireBits wire;
  int run = 0;
  const auto push = [&](bool level) {
    run = run > 0 && level == wire.recessive(wire.length - 1) ? run + 1 : 1;
    wire.levels[static_cast<std::size_t>(wire.length++)] = level;
  };
  const auto append = [&](std::uint64_t value, int count) {
    for (int index = count - 1; index >= 0; --index) {
      const bool level = (value >> index & 1U) != 0;
      push(level);
      if (run == kStuffAfterBits) {
        push(!level);
      }
    }
  };

  const std::uint64_t header = header_of(frame);
  const int header_bits = frame.extended ? kExtendedHeaderBits : kStandardHeaderBits;
  const int control_bits = frame.extended ? 6 : 5;
  append(header >> control_bits, header_bits - control_bits);
  wire.arbitration_length = wire.length;
  append(header, control_bits);
  for (int index = 0; index < frame.size(); ++index) {
    append(frame.byte(index), 8);
  }
  append(crc15(frame), kCrcBits);
  return wire;
}

std::uint32_t arbitration_key(const Frame& frame) {
  const std::uint32_t rtr = frame.remote ? 1 : 0;
  if (!frame.extended) {
    return frame.id << 21U | rtr << 20U;
  }
  constexpr std::uint32_t kSrrAndIde = 0b11U << 19U;
  const std::uint32_t base_id = frame.id >> kExtensionBits;
  return base_id << 21U | kSrrAndIde | (frame.id & kExtensionMask) << 1U | rtr;
}

}  // namespace steertwin::bus
