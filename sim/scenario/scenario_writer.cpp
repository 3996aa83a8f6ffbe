#include "sim/scenario/scenario_writer.hpp"

#include <fmt/format.h>

#include <utility>

#include "sim/input/json_fields.hpp"
#include "sim/input/json_writer.hpp"

namespace steertwin::sim {

void write_in_initial(const Overrides& overrides, Json& document) {
  for (const auto& [key, text] : overrides.initial) {
    set_member(member_of(document, "initial", Json::Type::object), key, text);
  }
}

void write_in(const Overrides& overrides, Json& document) {
  const auto set = [&document](std::string_view group, const auto& value) {
    set_member(member_of(document, group, Json::Type::object), value.name, value.text);
  };
  for (const VariableValue& variable : overrides.variables) {
    set("variables", variable);
  }
  write_in_initial(overrides, document);
  const Json* const parameters = find_member(document, "parameters");
  const Json own = parameters != nullptr ? *parameters : Json{.type = Json::Type::object};
  for (const ParameterValue& parameter : overrides.base_parameters) {
    if (find_member(own, parameter.name) == nullptr) {
      set("parameters", parameter);
    }
  }
  for (const ParameterValue& parameter : overrides.parameters) {
    set("parameters", parameter);
  }
}

std::string scenario_text(const Json& document, std::span<const std::string> more_actions) {
  std::string text = "{\n";
  for (const Json& member : document.children) {
    // The path of a schema is relative to the folder that the file has left.
    if (!same_name(member.key, "timeline") && !same_name(member.key, "$schema")) {
      text += fmt::format("  {}: {},\n", json_string(member.key), text_of(member));
    }
  }
  text += "  \"timeline\": [";
  const char* separator = "\n    ";
  if (const Json* const timeline = find_member(document, "timeline")) {
    for (const Json& action : timeline->children) {
      text += std::exchange(separator, ",\n    ") + text_of(action);
    }
  }
  for (const std::string& action : more_actions) {
    text += std::exchange(separator, ",\n    ") + action;
  }
  return text + "\n  ]\n}\n";
}

}  // namespace steertwin::sim
