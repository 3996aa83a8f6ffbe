#include "sim/scenario/variables.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "sim/input/json_fields.hpp"
#include "sim/input/json_writer.hpp"
#include "sim/input/limits.hpp"

namespace steertwin::sim {
namespace {

bool is_name_character(char character) {
  return (character >= '0' && character <= '9') || (character >= 'a' && character <= 'z') ||
         (character >= 'A' && character <= 'Z') || character == '_';
}

std::span<const Json> declarations(const Json& scenario) {
  const Json* const variables = find_member(scenario, "variables");
  return variables != nullptr ? as_object(*variables) : std::span<const Json>{};
}

class Substitution {
 public:
  Substitution(std::span<const Json> declared, const std::vector<VariableValue>& overrides) {
    for (const Json& variable : declared) {
      check(variable);
      names_.emplace_back(variable.key);
      texts_.push_back(variable.text);
    }
    for (const auto& [name, text] : overrides) {
      if (const auto index = find_name(name, names_)) {
        texts_[*index] = text;
      }
    }
  }

  void apply(Json& value) {
    if (value.type == Json::Type::text && value.text.find('$') != std::string::npos) {
      const bool prose = same_name(value.key, "name") || same_name(value.key, "description");
      value.text = blaming(value, [&] { return expand(value.text, prose); });
    }
    for (Json& child : value.children) {
      apply(child);
    }
  }

 private:
  void check(const Json& variable) const {
    if (names_.size() == limits::kVariables) {
      throw JsonError{variable, fmt::format("more than the limit of {}", limits::kVariables)};
    }
    if (variable.key.empty() || !std::ranges::all_of(variable.key, is_name_character)) {
      throw JsonError{variable, "a variable's name has only letters, digits and underscores"};
    }
    if (variable.type == Json::Type::list || variable.type == Json::Type::object ||
        variable.type == Json::Type::null) {
      throw JsonError{variable, "a variable holds a number, a text, true or false"};
    }
  }

  /// In prose, a dollar sign that names no variable is just a dollar sign.
  std::string expand(std::string_view text, bool prose) {
    std::string result;
    for (std::size_t dollar = text.find('$'); dollar != std::string_view::npos;
         dollar = text.find('$')) {
      result += text.substr(0, dollar);
      text.remove_prefix(dollar + 1);
      const std::string_view braced = text.substr(text.starts_with('{') ? 1 : 0);
      const std::string_view name{braced.begin(),
                                  std::ranges::find_if_not(braced, is_name_character)};
      const bool closed = text.starts_with('{') && braced.substr(name.size()).starts_with('}');
      if (prose && !find_name(name, names_)) {
        result += '$';
        continue;
      }
      result += value_of(name);
      text.remove_prefix(name.size() + (closed ? 2 : 0));
    }
    return result += text;
  }

  const std::string& value_of(std::string_view name) {
    const std::string& text = texts_[index_of_name("variable", name, names_)];
    bytes_added_ += text.size();
    if (bytes_added_ > limits::kFileBytes) {
      throw InputError{"with its variables filled in, the file is past the size limit"};
    }
    return text;
  }

  Names names_;
  std::vector<std::string> texts_;
  std::size_t bytes_added_ = 0;
};

}  // namespace

std::vector<std::string> declared_variables(const Json& scenario) {
  std::vector<std::string> names;
  for (const Json& variable : declarations(scenario)) {
    names.push_back(variable.key);
  }
  return names;
}

bool uses_variable(const Json& scenario, const std::string& name) {
  const auto text_with = [&](const char* value) {
    Json filled_in = scenario;
    substitute_variables(filled_in, {{.name = name, .text = value}});
    return text_of(filled_in);
  };
  return text_with("0") != text_with("1");
}

void substitute_variables(Json& scenario, const std::vector<VariableValue>& overrides) {
  Substitution substitution{declarations(scenario), overrides};
  for (Json& member : scenario.children) {
    if (!same_name(member.key, "variables") && !same_name(member.key, "$schema")) {
      substitution.apply(member);
    }
  }
}

}  // namespace steertwin::sim
