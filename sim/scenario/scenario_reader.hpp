#pragma once

#include <string>
#include <vector>

#include "sim/input/range.hpp"
#include "sim/scenario/overrides.hpp"
#include "sim/scenario/scenario.hpp"

namespace steertwin::sim {

inline constexpr Range kSpeedMps{-30, 80};

/// Gives one scenario for each of the document's platforms.
/// Throws `InputError` with the file's name, the place and the cause.
[[nodiscard]] std::vector<Scenario> read_scenario(JsonDocument document,
                                                  const Overrides& overrides);
[[nodiscard]] std::vector<Scenario> read_scenario(const std::string& file_name,
                                                  std::string_view text,
                                                  const Overrides& overrides);

/// The document of a scenario in which nothing happens, for as long as one can last.
[[nodiscard]] Json blank_scenario(bus::Platform platform);

}  // namespace steertwin::sim
