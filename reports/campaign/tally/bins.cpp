#include "reports/campaign/tally/bins.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "reports/text.hpp"
#include "sim/input/input_error.hpp"
#include "sim/input/names.hpp"
#include "sim/input/numbers.hpp"

namespace steertwin::reports {

Bins::Bins(const sim::Description::Varied& varied, std::uint64_t cases) : labels_{varied.levels} {
  for (const std::string& level : varied.levels) {
    levels_.emplace(printable(level), levels_.size());
  }
  if (!labels_.empty()) {
    return;
  }
  const auto [least, most] = varied.span;
  // Each cell of a heat map should have some dozens of cases.
  const int fine = cases < 20'000 ? 10 : 20;
  const int parts = least < most ? fine : 1;
  const auto edge = [&](int part) {
    const double share = static_cast<double>(part) / parts;
    return varied.logarithmic ? varied.span.min * std::pow(varied.span.max / varied.span.min, share)
                              : std::lerp(varied.span.min, varied.span.max, share);
  };
  const double size = std::max(std::abs(least), std::abs(most));
  const int digits = parts > 1 ? 4 + static_cast<int>(std::log10(size / (most - least))) : 6;
  const auto rounded = [digits](double number) {
    return *sim::parse_number(fmt::format("{:.{}g}", number, digits));
  };
  // The edges are the very numbers that the labels show.
  edges_.push_back(least);
  for (int part = 1; part <= parts; ++part) {
    const double exact = std::abs(edge(part)) < 1e-12 * size ? 0 : edge(part);
    const double upper = part < parts ? rounded(exact) : most;
    labels_.push_back(fmt::format("{:.12g} to {:.12g}", edges_.back(), upper));
    edges_.push_back(upper);
  }
}

std::size_t Bins::place_of(const std::string& value) const {
  if (const auto level = levels_.find(value); level != levels_.end()) {
    return level->second;
  }
  const std::optional<double> number = sim::parse_seconds(value);
  if (!levels_.empty() || !number) {
    throw sim::InputError{sim::in_quotes(value) + " in cases.csv is none of the campaign's values"};
  }
  const auto inner = std::span{edges_}.subspan(1, size() - 1);
  return static_cast<std::size_t>(std::ranges::upper_bound(inner, *number) - inner.begin());
}

}  // namespace steertwin::reports
