#pragma once

#include <cstddef>

#include "bus/time.hpp"

// With these, a log of any length is read in bounded memory. docs/logs.md states them.
namespace steertwin::bus::log_limits {

inline constexpr std::size_t kLineBytes = 8192;
/// A block of a BLF file, packed or unpacked, and any one object.
inline constexpr std::size_t kBlockBytes = std::size_t{16} << 20U;
inline constexpr std::size_t kChannels = 256;
inline constexpr std::size_t kChannelNameBytes = 64;

/// The start of a text, from which its format is told.
inline constexpr std::size_t kSampleBytes = std::size_t{64} << 10U;
inline constexpr std::size_t kSampleLines = 1000;

/// The start of the year 2100. The sum of two stamps cannot overflow, and pcap holds any one.
inline constexpr Time kLatestStamp = std::chrono::seconds{4'102'444'800};

}  // namespace steertwin::bus::log_limits
