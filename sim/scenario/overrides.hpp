#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "sim/catalog/parameter_names.hpp"
#include "sim/input/json.hpp"
#include "sim/input/names.hpp"
#include "sim/scenario/scenario.hpp"

namespace steertwin::sim {

/// "initial.KEY" names a member of a scenario's "initial".
inline constexpr std::string_view kInitialPrefix = "initial.";
inline constexpr std::array<std::string_view, 5> kInitialKeys{
    "speed_mps", "gear", "steering_angle_deg", "fuel_percent", "odometer_km"};

struct VariableValue {
  std::string name;
  std::string text;
};

/// What the command line says about every scenario. Its parameters have been checked.
struct Overrides {
  /// Set it before adding parameters.
  FirmwareSource firmware = FirmwareSource::built_in;
  /// From a parameter file. A scenario's own values outrank them.
  std::vector<ParameterValue> base_parameters;
  /// These outrank a scenario's.
  std::vector<ParameterValue> parameters;
  std::vector<VariableValue> variables;
  /// By their keys. Only reading a scenario checks the values.
  std::vector<VariableValue> initial;
  std::optional<std::uint64_t> seed;

  /// Takes NAME=VALUE. A name with a dot is a parameter's or an initial condition's, and any other
  /// a variable's.
  /// Throws `InputError`.
  void add_setting(std::string_view assignment);
  /// Throws `InputError`.
  void add_parameter_file(const std::filesystem::path& path);
  /// From files and from settings, in the order in which to apply them.
  [[nodiscard]] std::vector<ParameterValue> all_parameters() const;
  /// Throws `InputError` if an initial condition is set, for a command that takes none.
  void refuse_initial(std::string_view reason) const;
};

/// Reads an object of parameter names and values. Throws `JsonError`.
[[nodiscard]] std::vector<ParameterValue> read_parameters(const Json& object,
                                                          FirmwareSource firmware);

/// One that only other platforms have gives a note, so that a setting can span a whole suite.
void apply_parameters(const std::vector<ParameterValue>& values, FirmwareSource firmware,
                      Scenario& scenario);

void replace_or_add(const ParameterValue& value, std::vector<ParameterValue>& values);

/// Empty unless the name starts with `kInitialPrefix`. Throws `InputError` if no key follows.
[[nodiscard]] std::optional<std::string_view> initial_key_in(std::string_view name);

/// For a name without a dot that is none of these variables: "; did you mean ...?", or nothing.
[[nodiscard]] std::string hint_for_variable(std::string_view name, const Names& variables);

/// Puts a controller in place of the angle servo, or notes that the platform has none.
void install_controller(ControllerFactory controller, Scenario& scenario);

}  // namespace steertwin::sim
