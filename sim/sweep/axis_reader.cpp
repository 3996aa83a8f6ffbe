#include "sim/sweep/axis_reader.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "sim/input/json_fields.hpp"
#include "sim/input/limits.hpp"
#include "sim/input/numbers.hpp"

namespace steertwin::sim {
namespace {

using Kind = Axis::Kind;

/// Past this, a double cannot tell whole numbers apart.
constexpr Range kAnyNumber{-1e15, 1e15};

/// Gives the axis its name, and returns its parameter if the catalog has one.
const Parameter* read_target(std::string_view name, const Names& variables, FirmwareSource firmware,
                             Axis& axis) {
  if (name.find('.') == std::string_view::npos) {
    name.remove_prefix(name.starts_with('$') ? 1 : 0);
    const std::optional<std::size_t> declared = find_name(name, variables);
    if (!declared) {
      throw InputError{fmt::format("{} is neither a parameter nor a variable of the scenario{}",
                                   in_quotes(name), hint_for_variable(name, variables))};
    }
    axis.name = variables[*declared];
    return nullptr;
  }
  if (const auto key = initial_key_in(name)) {
    axis.target = Axis::Target::initial;
    axis.name = fmt::format("{}{}", kInitialPrefix, *key);
    return nullptr;
  }
  const Parameter* const parameter = parameter_named(name, firmware);
  axis.target = Axis::Target::parameter;
  axis.name = parameter != nullptr ? parameter->name : name;
  axis.unit = parameter != nullptr ? parameter->unit : "";
  axis.whole = parameter != nullptr && parameter->takes_whole_numbers();
  return parameter;
}

void check_count(const Json& where, double count) {
  if (count > limits::kVariedValues) {
    throw JsonError{where, fmt::format("{} values are more than the limit of {} for one name",
                                       count, limits::kVariedValues)};
  }
}

std::vector<std::string> read_values(const Json& list) {
  check_count(list, static_cast<double>(as_list(list).size()));
  std::vector<std::string> values;
  for (const Json& item : list.children) {
    const bool plain = item.type == Json::Type::number || item.type == Json::Type::text ||
                       item.type == Json::Type::boolean;
    const auto is_control = [](unsigned char byte) { return byte < ' '; };
    if (!plain || std::ranges::any_of(item.text, is_control)) {
      throw JsonError{item, "a value is a number, a line of text, true or false"};
    }
    values.emplace_back(trimmed(item.text));
  }
  if (values.empty()) {
    throw JsonError{list, "it lists no value, so nothing would run"};
  }
  return values;
}

/// A time with its unit makes the whole axis one of seconds.
double read_number(const Json& value, Axis& axis) {
  if (!parse_number(value.text) && parse_seconds(value.text)) {
    if (axis.target != Axis::Target::variable || axis.kind == Kind::integer) {
      const std::string unit = axis.unit.empty() ? "" : ", in " + axis.unit;
      throw JsonError{value, fmt::format("expected a plain number{}, but found {}", unit,
                                         in_quotes(value.text))};
    }
    axis.in_seconds = true;
    return bus::to_seconds(as_time(value));
  }
  return as_number(value, kAnyNumber);
}

std::array<double, 2> read_pair(const Json& list, std::string_view form, Axis& axis) {
  if (as_list(list).size() != 2) {
    throw JsonError{list, fmt::format("expected two numbers: {}", form)};
  }
  return {read_number(list.children[0], axis), read_number(list.children[1], axis)};
}

void read_steps(const Json& object, Axis& axis) {
  const Fields fields{object, {"from", "to", "step"}};
  const double from = read_number(fields.require("from"), axis);
  const double to = read_number(fields.require("to"), axis);
  const double step = read_number(fields.require("step"), axis);
  if (step <= 0 || to < from) {
    throw JsonError{object, R"("step" must be above zero, and "to" cannot be below "from")"};
  }
  // Decimal steps are inexact in binary: 0.3 / 0.1 is just under 3, and 0.1 * 3 just over 0.3.
  const double count = std::floor((to - from) / step + 1e-9) + 1;
  check_count(object, count);
  for (int place = 0; place < count; ++place) {
    const double number = from + place * step;
    axis.values.push_back(fmt::format("{:.12g}{}", std::abs(number) < step * 1e-9 ? 0 : number,
                                      axis.in_seconds ? "s" : ""));
  }
}

void read_normal(const Json& object, const Parameter* parameter, Axis& axis) {
  const Fields fields{object, {"normal", "min", "max"}};
  const Json& pair = fields.require("normal");
  const auto [mean, deviation] = read_pair(pair, "[mean, standard deviation]", axis);
  if (deviation <= 0) {
    throw JsonError{pair, "the standard deviation must be above zero"};
  }
  Range allowed = parameter != nullptr ? parameter->range : kAnyNumber;
  if (const Json* const least = fields.find("min")) {
    allowed.min = std::max(allowed.min, read_number(*least, axis));
  }
  if (const Json* const most = fields.find("max")) {
    allowed.max = std::min(allowed.max, read_number(*most, axis));
  }
  if (axis.whole) {
    allowed = {std::ceil(allowed.min), std::floor(allowed.max)};
  }
  if (!allowed.holds(mean)) {
    throw JsonError{pair, "the mean " + out_of_range(mean, allowed, axis.unit)};
  }
  axis.mean = mean;
  axis.deviation = deviation;
  axis.span = {std::max(allowed.min, mean - Axis::kNormalReach * deviation),
               std::min(allowed.max, mean + Axis::kNormalReach * deviation)};
  if (axis.whole) {
    axis.span = {std::round(axis.span.min), std::round(axis.span.max)};
  }
}

void read_span(const Json& pair, Axis& axis) {
  const auto [least, most] = read_pair(pair, "[least, most]", axis);
  axis.span = {least, most};
  axis.whole = axis.whole || axis.kind == Kind::integer;
  if (most < least) {
    throw JsonError{pair, "the least comes first"};
  }
  if (axis.kind == Kind::log_uniform && least <= 0) {
    throw JsonError{pair, "a logarithmic range must lie above zero"};
  }
  if (axis.whole && (least != std::round(least) || most != std::round(most))) {
    throw JsonError{pair, "it takes whole numbers, so both ends must be whole"};
  }
  if (axis.whole && axis.kind == Kind::uniform) {
    axis.kind = Kind::integer;  // rounding would give the ends half their share
  }
}

void read_distribution(const Json& object, const Parameter* parameter, Axis& axis) {
  const Names keywords{"step", "choice", "uniform", "log_uniform", "normal", "integer"};
  constexpr std::array kKinds{Kind::grid,        Kind::choice, Kind::uniform,
                              Kind::log_uniform, Kind::normal, Kind::integer};
  const std::size_t keyword = kind_of(object, keywords);
  axis.kind = kKinds[keyword];
  if (axis.kind == Kind::grid) {
    read_steps(object, axis);
  } else if (axis.kind == Kind::normal) {
    read_normal(object, parameter, axis);
  } else {
    const Json& list = Fields{object, {keywords[keyword]}}.require(keywords[keyword]);
    if (axis.kind == Kind::choice) {
      axis.values = read_values(list);
    } else {
      read_span(list, axis);
    }
  }
}

}  // namespace

Axis read_axis(const Json& member, const Names& variables, FirmwareSource firmware) {
  return blaming(member, [&] {
    Axis axis;
    const Parameter* const parameter = read_target(trimmed(member.key), variables, firmware, axis);
    if (member.type == Json::Type::object) {
      read_distribution(member, parameter, axis);
    } else if (member.type == Json::Type::list) {
      axis.values = read_values(member);
    } else {
      throw InputError{R"(expected a list of values, or a distribution as in {"uniform": [1, 2]})"};
    }
    if (parameter != nullptr) {
      for (const std::string& value : axis.values.empty() ? axis.trial_values() : axis.values) {
        parameter->set(value);
      }
    }
    return axis;
  });
}

}  // namespace steertwin::sim
