#pragma once

#include <optional>
#include <string>
#include <vector>

#include "cli/arguments.hpp"
#include "sim/library/controller_library.hpp"
#include "sim/library/firmware_library.hpp"
#include "sim/scenario/overrides.hpp"

namespace steertwin::cli {

/// What every command that simulates takes, as typed. The command checks them, so that all mistakes
/// are worded alike.
struct SimulationArguments {
  std::string program;
  std::string out = kDefaultOut;
  std::optional<std::string> platform;
  std::optional<std::string> seed;
  std::vector<std::string> settings;
  std::vector<std::string> parameter_files;
  std::optional<std::string> firmware;
  std::optional<std::string> controller;
};

// All of this throws `sim::InputError`.

[[nodiscard]] sim::Overrides read_overrides(const SimulationArguments& arguments);
[[nodiscard]] std::optional<bus::Platform> read_platform(const SimulationArguments& arguments);
[[nodiscard]] std::uint64_t read_count(std::string_view option, const std::string& text,
                                       std::uint64_t most);
/// By default, one for each core.
[[nodiscard]] std::size_t read_jobs(const std::optional<std::string>& text);

/// The platform with its parameters and its seed, but no timeline and no libraries.
[[nodiscard]] sim::Scenario bare_scenario(const SimulationArguments& arguments,
                                          const sim::Overrides& overrides,
                                          std::string_view why_no_initial);

/// The user's own code.
class Libraries {
 public:
  explicit Libraries(const SimulationArguments& arguments);

  /// Throws `sim::LibraryError` if one refuses the scenario.
  void install_in(sim::Scenario& scenario) const;

 private:
  std::optional<sim::FirmwareLibrary> firmware_;
  std::optional<sim::ControllerLibrary> controller_;
};

// The options that give the same again, each after a blank and quoted for a shell.
[[nodiscard]] std::string library_options(const SimulationArguments& arguments);
[[nodiscard]] std::string parameter_file_options(const SimulationArguments& arguments);
[[nodiscard]] std::string set_options(const sim::Overrides& overrides);

}  // namespace steertwin::cli
