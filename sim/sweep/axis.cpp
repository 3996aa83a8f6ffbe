#include "sim/sweep/axis.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "sim/input/json_fields.hpp"
#include "sim/input/numbers.hpp"
#include "sim/kernel/random.hpp"

namespace steertwin::sim {
namespace {

/// More than these are reported in bins.
constexpr std::size_t kMostLevels = 40;
constexpr std::size_t kMostTrials = 1000;

double between(Range span, double share) {
  return std::lerp(span.min, span.max, share);
}

/// By rejection. Its reach holds the mean and ends within a few deviations, so most draws stand.
double draw_normal(const Axis& axis, Random& random) {
  const double rounding = axis.whole ? 0.5 : 0;
  const double furthest = Axis::kNormalReach * axis.deviation;
  const Range reach{std::max(axis.span.min - rounding, axis.mean - furthest),
                    std::min(axis.span.max + rounding, axis.mean + furthest)};
  while (true) {
    const double number = between(reach, random.uniform());
    const double deviations = (number - axis.mean) / axis.deviation;
    if (random.uniform() < std::exp(-deviations * deviations / 2)) {
      return number;
    }
  }
}

/// Each once. Numbers and times are put in rising order.
Description::Varied describe_listed(const Axis& axis) {
  Description::Varied varied{.name = axis.name, .unit = axis.unit};
  std::set<std::string_view> seen;
  std::ranges::copy_if(axis.values, std::back_inserter(varied.levels),
                       [&seen](const std::string& value) { return seen.insert(value).second; });
  const auto number_in = [](const std::string& text) { return parse_seconds(text); };
  if (std::ranges::count(varied.levels, std::optional<double>{}, number_in) > 0) {
    return varied;
  }
  std::ranges::stable_sort(varied.levels, {}, number_in);
  if (varied.levels.size() > kMostLevels) {
    varied.span = {*number_in(varied.levels.front()), *number_in(varied.levels.back())};
    varied.levels.clear();
  }
  return varied;
}

std::string_view key_of(const Axis& axis) {
  const bool prefixed = axis.target == Axis::Target::initial;
  return std::string_view{axis.name}.substr(prefixed ? kInitialPrefix.size() : 0);
}

}  // namespace

std::string Axis::draw(std::uint64_t case_seed) const {
  Random random{case_seed, "vary " + name};
  switch (kind) {
    case Kind::uniform:
      return text_of(between(span, random.uniform()));
    case Kind::log_uniform:
      return text_of(std::exp(between({std::log(span.min), std::log(span.max)}, random.uniform())));
    case Kind::normal:
      return text_of(draw_normal(*this, random));
    case Kind::integer:
      return text_of(std::floor(between({span.min, span.max + 1}, random.uniform())));
    default:
      return values[random.bits() % values.size()];
  }
}

std::string Axis::text_of(double number) const {
  const double scale = kind == Kind::log_uniform ? number : span.max - span.min;
  const double decimals = whole ? 0 : std::clamp(5 - std::floor(std::log10(scale)), 0.0, 20.0);
  const double steps = std::pow(10, decimals);
  const double rounded = std::clamp(std::round(number * steps) / steps, span.min, span.max);
  return fmt::format("{}{}", rounded + 0.0, in_seconds ? "s" : "");  // the sum is never -0
}

std::vector<std::string> Axis::trial_values() const {
  if (values.empty()) {
    return {text_of(span.min), text_of(span.max)};
  }
  std::vector<std::string> trials = values;
  if (trials.size() > kMostTrials) {
    trials.erase(trials.begin() + kMostTrials / 2, trials.end() - kMostTrials / 2);
  }
  return trials;
}

Description::Varied Axis::description() const {
  if (!values.empty()) {
    return describe_listed(*this);
  }
  Description::Varied varied{.name = name,
                             .unit = in_seconds ? "s" : unit,
                             .span = span,
                             .logarithmic = kind == Kind::log_uniform};
  if (whole && span.max - span.min < kMostLevels) {
    for (int step = 0; step <= span.max - span.min; ++step) {
      varied.levels.push_back(text_of(span.min + step));
    }
  }
  return varied;
}

bool Axis::is_set_by(const Overrides& overrides) const {
  const auto has_name = [this](const auto& value) { return same_name(value.name, key_of(*this)); };
  if (target == Target::parameter) {
    return std::ranges::any_of(overrides.parameters, has_name);
  }
  return std::ranges::any_of(target == Target::initial ? overrides.initial : overrides.variables,
                             has_name);
}

void Axis::set(const std::string& value, Overrides& overrides) const {
  if (target == Target::parameter) {
    overrides.parameters.push_back({.name = name, .text = value});
    return;
  }
  auto& settings = target == Target::initial ? overrides.initial : overrides.variables;
  settings.push_back({.name = std::string{key_of(*this)}, .text = value});
}

}  // namespace steertwin::sim
