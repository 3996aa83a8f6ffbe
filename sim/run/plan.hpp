#pragma once

#include <optional>
#include <string>
#include <vector>

#include "sim/scenario/overrides.hpp"
#include "sim/scenario/scenario.hpp"

namespace steertwin::sim {

/// One of `count` equal shares of the work. `index` is from 1.
struct Shard {
  std::size_t index = 1;
  std::size_t count = 1;

  friend bool operator==(const Shard&, const Shard&) = default;
};

/// Reads "I/N". Throws `InputError`.
[[nodiscard]] Shard parse_shard(std::string_view text);

/// A scenario on one platform, or a file that cannot run.
struct PlannedRun {
  std::string path;
  /// Where its traces belong: a relative path that no other run has.
  std::string trace_folder{};
  std::optional<Scenario> scenario{};
  std::string error{};
};

struct Selection {
  /// Files, and folders to search.
  std::vector<std::string> paths;
  std::optional<bus::Platform> platform;
  Shard shard;
};

/// Lists the runs in an order that depends only on the paths. A bad file becomes a run with an
/// error; `InputError` is thrown if there is nothing to run, or a variable is set that none has.
[[nodiscard]] std::vector<PlannedRun> plan_runs(const Selection& selection,
                                                const Overrides& overrides);

/// The runs of one document, on one platform or on all of its own. Throws `InputError`.
[[nodiscard]] std::vector<PlannedRun> plan_runs(JsonDocument document,
                                                std::optional<bus::Platform> platform,
                                                const Overrides& overrides);

/// One in which nothing happens, for a command that makes its own start. Throws `InputError`.
[[nodiscard]] Scenario bare_scenario(bus::Platform platform, const Overrides& overrides,
                                     std::string_view why_no_initial);

}  // namespace steertwin::sim
