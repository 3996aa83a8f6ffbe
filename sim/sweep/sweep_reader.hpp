#pragma once

#include <memory>
#include <optional>
#include <string>

#include "sim/sweep/sweep.hpp"

namespace steertwin::sim {

struct SweepRequest {
  std::string campaign_path;
  /// In place of the one that the campaign names, for files that have moved to another machine.
  std::optional<std::string> scenario_path{};
  std::optional<bus::Platform> platform{};
  /// Their seed replaces the campaign's, and a name that they set is not varied.
  Overrides overrides{};
  Equip equip = [](Scenario&) {};
};

/// Reads a campaign and its scenario, and tries the varied values, but runs nothing.
/// Throws `InputError` with the file, the place and the cause.
[[nodiscard]] std::unique_ptr<Sweep> read_sweep(const SweepRequest& request);

}  // namespace steertwin::sim
