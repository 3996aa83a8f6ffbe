#include "sim/fit/space.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "sim/input/numbers.hpp"
#include "sim/scenario/overrides.hpp"

namespace steertwin::sim::fit {

Space::Axis::Axis(const Unknown& unknown, RigConfig config) : unknown_{unknown} {
  const std::vector<Parameter> parameters = parameters_of(config);
  const Parameter& parameter = *std::ranges::find(parameters, unknown.name, &Parameter::name);
  unit_ = parameter.unit;
  before_ = parse_number(parameter.value()).value();
  bounds_ = {std::max(parameter.range.min, unknown.least),
             std::min(parameter.range.max, unknown.most)};
  bounds_.min = std::min(bounds_.min, bounds_.max);
  if (unknown.kind == Unknown::Kind::limit) {
    bounds_.max = std::clamp(before_, bounds_.min, bounds_.max);
  }
}

double Space::Axis::value_at(double coordinate) const {
  const double origin = std::clamp(before_, bounds_.min, bounds_.max);
  const double change = coordinate * unknown_.spread;
  const double value =
      unknown_.kind == Unknown::Kind::amount ? origin + change : origin * std::exp(change);
  return std::clamp(value, bounds_.min, bounds_.max);
}

double Space::Axis::coordinate_of(double value) const {
  const double origin = value_at(0);
  const double bounded = std::clamp(value, bounds_.min, bounds_.max);
  const double change =
      unknown_.kind == Unknown::Kind::amount ? bounded - origin : std::log(bounded / origin);
  return change / unknown_.spread;
}

Space::Space(const std::vector<Unknown>& unknowns, Scenario twin) : twin_{std::move(twin)} {
  for (const Unknown& unknown : unknowns) {
    axes_.emplace_back(unknown, twin_.config);
  }
}

Point Space::least() const {
  return Point::NullaryExpr(
      size(), [this](Eigen::Index index) { return (*this)[index].coordinate_of(-HUGE_VAL); });
}

Point Space::most() const {
  return Point::NullaryExpr(
      size(), [this](Eigen::Index index) { return (*this)[index].coordinate_of(HUGE_VAL); });
}

Scenario Space::twin_at(const Point& point) const {
  std::vector<ParameterValue> values;
  for (Eigen::Index index = 0; index < size(); ++index) {
    if (point[index] != 0) {
      const Axis& axis = (*this)[index];
      values.push_back(
          {std::string{axis.unknown().name}, fmt::to_string(axis.value_at(point[index]))});
    }
  }
  Scenario twin = twin_;
  apply_parameters(values, FirmwareSource::built_in, twin);
  return twin;
}

}  // namespace steertwin::sim::fit
