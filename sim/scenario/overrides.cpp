#include "sim/scenario/overrides.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "sim/input/json_fields.hpp"
#include "sim/input/text_file.hpp"

namespace steertwin::sim {
namespace {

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

std::optional<std::string_view> initial_key_in(std::string_view name) {
  if (!is_in_group(name, kInitialPrefix)) {
    return std::nullopt;
  }
  name.remove_prefix(kInitialPrefix.size());
  const Names keys{kInitialKeys.begin(), kInitialKeys.end()};
  return keys[index_of_name("initial condition", name, keys)];
}

std::string hint_for_variable(std::string_view name, const Names& variables) {
  if (find_name(name, {kInitialKeys.begin(), kInitialKeys.end()})) {
    return fmt::format("; did you mean \"{}{}\"?", kInitialPrefix, name);
  }
  Names names = variables;
  std::ranges::copy(parameter_names(), std::back_inserter(names));
  const auto nearest = nearest_name(name, names);
  return nearest ? "; did you mean " + in_quotes(*nearest) + "?" : "";
}

void install_controller(ControllerFactory controller, Scenario& scenario) {
  if (bus::is_oscc(scenario.config.platform)) {
    scenario.notes.push_back(fmt::format("{} has no angle servo, so the controller does nothing",
                                         bus::name_of(scenario.config.platform)));
  }
  scenario.config.controller = std::move(controller);
}

}  // namespace steertwin::sim
