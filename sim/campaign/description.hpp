#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <vector>

#include "bus/platform.hpp"
#include "sim/input/range.hpp"
#include "sim/run/plan.hpp"

namespace steertwin::sim {

/// The indices from `first` up to, but without, `end`.
struct CaseRange {
  std::uint64_t first = 0;
  std::uint64_t end = 0;

  [[nodiscard]] std::uint64_t size() const { return end - first; }
};

/// All that it takes to read a campaign's cases and report on them, with none of its files at hand.
struct Description {
  enum class Command { sweep, explore };

  struct Varied {
    std::string name;
    std::string unit{};
    /// Every value that it takes, if they are few or not numbers. Otherwise they lie in `span`.
    std::vector<std::string> levels{};
    Range span{};
    bool logarithmic = false;
  };

  struct Claim {
    std::string name;
    std::string margin_unit{};
  };

  /// What a search may reach on one platform: requirements, and then transitions.
  struct Goals {
    std::vector<std::string> names;
    std::size_t requirements = 0;
  };

  Command command = Command::sweep;
  std::string title{};
  std::uint64_t seed = 1;
  /// Of all shards together.
  std::uint64_t cases = 0;
  /// The cases take them in turn.
  std::vector<bus::Platform> platforms{};
  Shard shard{};
  /// Of whatever else the results depend on, by what a message calls it.
  std::map<std::string, std::string> fingerprints{};

  /// For the commands that replay a case. The options are quoted for a shell, each after a blank.
  std::string scenario_path{};
  std::string options{};

  std::vector<Varied> varied{};
  std::vector<Claim> expectations{};
  /// For each of `platforms`.
  std::vector<Goals> goals{};

  /// The shard's cases. Shards follow one another, and differ in size by one at most.
  [[nodiscard]] CaseRange range() const;
  [[nodiscard]] std::size_t platform_of(std::uint64_t index) const {
    return index % platforms.size();
  }
  /// It depends on nothing else, and has at most 15 digits, which a spreadsheet keeps.
  [[nodiscard]] std::uint64_t seed_of(std::uint64_t index) const;

  /// What makes them different campaigns, such as "seed". Empty if only their shards may differ.
  [[nodiscard]] std::string difference_from(const Description& other) const;
};

/// Sixteen hexadecimal digits.
[[nodiscard]] std::string fingerprint_of(std::string_view content);

[[nodiscard]] constexpr std::string_view name_of(Description::Command command) {
  return command == Description::Command::sweep ? "sweep" : "explore";
}

}  // namespace steertwin::sim
