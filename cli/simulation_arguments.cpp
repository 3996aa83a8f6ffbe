#include "cli/simulation_arguments.hpp"

#include <fmt/format.h>

#include <thread>

#include "cli/arguments.hpp"
#include "reports/text.hpp"
#include "sim/catalog/platforms.hpp"
#include "sim/input/json_fields.hpp"
#include "sim/input/numbers.hpp"
#include "sim/run/plan.hpp"
#include "sim/scenario/scenario_reader.hpp"

namespace steertwin::cli {
namespace {

using reports::shell_quoted;

template <typename Library>
std::optional<Library> load(std::string_view option, const std::optional<std::string>& path) {
  try {
    return path ? std::optional{Library{*path}} : std::nullopt;
  } catch (const sim::InputError& error) {
    throw sim::InputError{fmt::format("{} {}: {}", option, shell_quoted(*path), error.what())};
  }
}

}  // namespace

sim::Overrides read_overrides(const SimulationArguments& arguments) {
  sim::Overrides overrides;
  if (arguments.firmware) {
    overrides.firmware = sim::FirmwareSource::library;
  }
  read_parameter_options(arguments, overrides);
  if (arguments.seed) {
    overrides.seed = sim::parse_whole_number(*arguments.seed);
    if (!overrides.seed) {
      throw sim::InputError{fmt::format("--seed {}: expected a whole number from 0 to 2^64 - 1",
                                        sim::in_quotes(*arguments.seed))};
    }
  }
  return overrides;
}

std::optional<bus::Platform> read_platform(const SimulationArguments& arguments) {
  return arguments.platform ? std::optional{sim::platform_named(*arguments.platform)}
                            : std::nullopt;
}

std::uint64_t read_count(std::string_view option, const std::string& text, std::uint64_t most) {
  const std::uint64_t count = sim::parse_whole_number(text).value_or(0);
  if (count < 1 || count > most) {
    throw sim::InputError{fmt::format("{} {}: expected a whole number from 1 to {}", option,
                                      sim::in_quotes(text), most)};
  }
  return count;
}

std::size_t read_jobs(const std::optional<std::string>& text) {
  constexpr std::uint64_t kMaxJobs = 1024;
  return text ? read_count("--jobs", *text, kMaxJobs)
              : std::max(std::thread::hardware_concurrency(), 1U);
}

sim::Scenario bare_scenario(const SimulationArguments& arguments, const sim::Overrides& overrides,
                            std::string_view why_no_initial) {
  return sim::bare_scenario(read_platform(arguments).value(), overrides, why_no_initial);
}

Libraries::Libraries(const SimulationArguments& arguments) {
  if (arguments.firmware && arguments.controller) {
    throw sim::InputError{
        "--controller replaces the servo of the built-in firmware, so it cannot go with "
        "--firmware"};
  }
  firmware_ = load<sim::FirmwareLibrary>("--firmware", arguments.firmware);
  controller_ = load<sim::ControllerLibrary>("--controller", arguments.controller);
}

void Libraries::install_in(sim::Scenario& scenario) const {
  if (firmware_) {
    firmware_->install_in(scenario);
  }
  if (controller_) {
    sim::install_controller(controller_->factory_for(scenario.config.platform), scenario);
  }
}

std::string library_options(const SimulationArguments& arguments) {
  const auto option = [](std::string_view name, const std::optional<std::string>& path) {
    return path ? fmt::format(" {} {}", name, shell_quoted(as_operand(*path))) : "";
  };
  return option("--firmware", arguments.firmware) + option("--controller", arguments.controller);
}

std::string parameter_file_options(const SimulationArguments& arguments) {
  std::string text;
  for (const std::string& file : arguments.parameter_files) {
    text += " --parameters " + shell_quoted(file);
  }
  return text;
}

std::string set_options(const sim::Overrides& overrides) {
  std::string text;
  const auto add = [&text](std::string_view prefix, const auto& settings) {
    for (const auto& [name, value] : settings) {
      text += " --set " + shell_quoted(fmt::format("{}{}={}", prefix, name, value));
    }
  };
  add("", overrides.parameters);
  add(sim::kInitialPrefix, overrides.initial);
  add("", overrides.variables);
  return text;
}

}  // namespace steertwin::cli
