#include "sim/scenario/overrides.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "sim/input/json_fields.hpp"
#include "sim/input/text_file.hpp"

namespace steertwin::sim {
namespace {

/// The parameters of every platform, by name. Values that are set here are only checked.
class ParameterTable {
 public:
  ParameterTable() {
    for (RigConfig& config : scratch_) {
      for (const Parameter& parameter : parameters_of(config)) {
        if (std::ranges::find(names_, parameter.name) == names_.end()) {
          names_.push_back(parameter.name);
          parameters_.push_back(parameter);
        }
      }
    }
  }
  ParameterTable(const ParameterTable&) = delete;
  ParameterTable& operator=(const ParameterTable&) = delete;
  ~ParameterTable() = default;

  const Parameter& operator[](std::string_view name) const {
    return parameters_[index_of_name("parameter", name, names_)];
  }
  [[nodiscard]] const Names& names() const { return names_; }

 private:
  /// Platforms of one family have the same parameters.
  mutable std::array<RigConfig, 2> scratch_{default_config(bus::Platform::fca_wk2),
                                            default_config(bus::Platform::oscc_v1_1)};
  std::vector<Parameter> parameters_;
  Names names_;
};

/// It takes longer to make than a scenario takes to read.
const ParameterTable& parameter_table() {
  thread_local const ParameterTable table;
  return table;
}

bool is_in_group(std::string_view name, std::string_view group) {
  return name.size() > group.size() && same_name(name.substr(0, group.size()), group);
}

bool is_for_steering_module(std::string_view name) {
  constexpr std::array kGroups{"firmware.", "servo.", "ulc.", "license.", "watchdog."};
  return std::ranges::any_of(kGroups,
                             [name](const char* group) { return is_in_group(name, group); });
}

}  // namespace

void Overrides::add_setting(std::string_view assignment) {
  try {
    const std::size_t equals = assignment.find('=');
    if (equals == std::string_view::npos) {
      throw InputError{"expected NAME=VALUE"};
    }
    std::string_view name = trimmed(assignment.substr(0, equals));
    const std::string_view text = trimmed(assignment.substr(equals + 1));
    if (name.find('.') == std::string_view::npos) {
      name.remove_prefix(name.starts_with('$') ? 1 : 0);
      variables.push_back({.name = std::string{name}, .text = std::string{text}});
      return;
    }
    if (const auto key = initial_key_in(name)) {
      initial.push_back({.name = std::string{*key}, .text = std::string{text}});
      return;
    }
    if (const Parameter* const parameter = parameter_named(name, firmware)) {
      parameter->set(text);
      name = parameter->name;
    }
    parameters.push_back({.name = std::string{name}, .text = std::string{text}});
  } catch (const InputError& error) {
    throw InputError{fmt::format("--set {}: {}", in_quotes(assignment), error.what())};
  }
}

void Overrides::add_parameter_file(const std::filesystem::path& path) {
  JsonDocument document{path.string(), read_text_file(path)};
  const auto read = [this](const Json& root) { return read_parameters(root, firmware); };
  for (ParameterValue& value : document.read(read)) {
    base_parameters.push_back(std::move(value));
  }
}

std::vector<ParameterValue> Overrides::all_parameters() const {
  std::vector<ParameterValue> values = base_parameters;
  values.insert(values.end(), parameters.begin(), parameters.end());
  return values;
}

void Overrides::refuse_initial(std::string_view reason) const {
  if (!initial.empty()) {
    throw InputError{fmt::format("--set {}{}: no initial condition can be set here, as {}",
                                 kInitialPrefix, initial.front().name, reason)};
  }
}

std::vector<ParameterValue> read_parameters(const Json& object, FirmwareSource firmware) {
  std::vector<ParameterValue> values;
  for (const Json& member : as_object(object)) {
    blaming(member, [&] {
      const Parameter* const parameter = parameter_named(member.key, firmware);
      if (parameter != nullptr ? !parameter->is_text() : member.type != Json::Type::text) {
        std::ignore = as_number(member);  // which words a wrong type best
      }
      if (parameter != nullptr) {
        parameter->set(member.text);
      }
      values.push_back({.name = parameter != nullptr ? std::string{parameter->name} : member.key,
                        .text = member.text});
    });
  }
  return values;
}

void apply_parameters(const std::vector<ParameterValue>& values, FirmwareSource firmware,
                      Scenario& scenario) {
  if (values.empty()) {
    return;
  }
  const std::vector<Parameter> parameters = parameters_of(scenario.config);
  for (const auto& [name, value] : values) {
    const bool offered = firmware == FirmwareSource::library && is_for_steering_module(name);
    if (offered) {
      replace_or_add({.name = name, .text = value}, scenario.library_parameters);
    }
    // Even so the rig keeps it, for the other modules and the judges.
    const auto found = std::ranges::find(parameters, name, &Parameter::name);
    if (found != parameters.end()) {
      found->set(value);
    } else if (!offered) {
      scenario.notes.push_back(fmt::format("{} has no parameter {}, so setting it does nothing",
                                           bus::name_of(scenario.config.platform), name));
    }
  }
}

void replace_or_add(const ParameterValue& value, std::vector<ParameterValue>& values) {
  std::erase_if(values, [&](const auto& other) { return same_name(other.name, value.name); });
  values.push_back(value);
}

Names parameter_names() {
  return parameter_table().names();
}

const Parameter* parameter_named(std::string_view name, FirmwareSource firmware) {
  const ParameterTable& table = parameter_table();
  const bool is_librarys_own = firmware == FirmwareSource::library &&
                               is_in_group(name, "firmware.") && !find_name(name, table.names());
  return is_librarys_own ? nullptr : &table[name];
}

std::optional<std::string_view> initial_key_in(std::string_view name) {
  if (!is_in_group(name, kInitialPrefix)) {
    return std::nullopt;
  }
  name.remove_prefix(kInitialPrefix.size());
  const Names keys{kInitialKeys.begin(), kInitialKeys.end()};
  return keys[index_of_name("initial condition", name, keys)];
}

bus::Platform platform_named(std::string_view name) {
  Names names;
  for (const bus::Platform platform : bus::kPlatforms) {
    names.push_back(bus::name_of(platform));
  }
  return bus::kPlatforms[index_of_name("platform", name, names)];
}

void require_angle_servo(bus::Platform platform) {
  if (bus::is_oscc(platform)) {
    throw InputError{
        fmt::format("{} has no angle servo: its host sends a torque. Use fca_wk2 or ford_u6",
                    bus::name_of(platform))};
  }
}

void install_controller(ControllerFactory controller, Scenario& scenario) {
  if (bus::is_oscc(scenario.config.platform)) {
    scenario.notes.push_back(fmt::format("{} has no angle servo, so the controller does nothing",
                                         bus::name_of(scenario.config.platform)));
  }
  scenario.config.controller = std::move(controller);
}

}  // namespace steertwin::sim
