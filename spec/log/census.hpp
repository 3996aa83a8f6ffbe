#pragma once

#include <optional>
#include <string>
#include <vector>

#include "bus/log/log_reader.hpp"
#include "bus/platform.hpp"

namespace steertwin::spec::log {

/// Tells which of a log's channels has a by-wire module on it, and of which platform.
class Census {
 public:
  struct Choice {
    bus::Platform platform{};
    std::size_t channel = 0;
  };

  void observe(const bus::LogRecord& record);

  /// Keeps to what the user has named. Throws `bus::LogError` if the log does not bear that out,
  /// or does not tell the rest.
  [[nodiscard]] Choice choose(const bus::LogReader& log, std::optional<bus::Platform> platform,
                              const std::optional<std::string>& channel) const;

 private:
  struct Signs {
    /// Steering commands and reports. Those of the two Dataspeed kits look alike.
    std::uint64_t steering_frames = 0;
    /// Frames that no other platform's module, and hardly any car, would send.
    std::uint64_t proofs = 0;

    [[nodiscard]] auto weight() const { return std::pair{proofs, steering_frames}; }
  };
  struct Channel {
    std::array<Signs, bus::kPlatforms.size()> platforms{};
    /// The PLATFORM of a Dataspeed kit for some other car.
    std::optional<int> other_kit{};
  };

  [[nodiscard]] Signs signs_of(Choice choice) const;
  [[nodiscard]] Choice likeliest(std::span<const bus::Platform> platforms,
                                 std::optional<std::size_t> channel) const;

  std::vector<Channel> channels_;
};

}  // namespace steertwin::spec::log
