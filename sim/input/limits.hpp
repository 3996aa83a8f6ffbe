#pragma once

#include <chrono>
#include <cstddef>

// Each is far above real use. They are there so that a slip fails at once, with a reason.
namespace steertwin::sim::limits {

inline constexpr std::size_t kFileBytes = std::size_t{32} * 1024 * 1024;
inline constexpr std::size_t kDriveBytes = std::size_t{512} * 1024 * 1024;
inline constexpr std::chrono::hours kDriveDuration{10};
inline constexpr std::size_t kJsonValues = 2'000'000;
inline constexpr std::size_t kNesting = 64;
inline constexpr std::size_t kExpressionBytes = 4096;
inline constexpr std::size_t kExpectations = 10'000;
inline constexpr std::size_t kVariables = 1000;
inline constexpr std::size_t kCases = 10'000'000;
/// The names that a campaign varies, and the values that it may list for each.
inline constexpr std::size_t kVaried = 64;
inline constexpr std::size_t kVariedValues = 100'000;
inline constexpr std::chrono::hours kDuration{100};
/// Under half of a full frame's time on the wire, so a stream can still flood the bus.
inline constexpr std::chrono::microseconds kStreamPeriod{100};

}  // namespace steertwin::sim::limits
