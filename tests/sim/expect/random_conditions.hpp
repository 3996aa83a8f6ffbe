#pragma once

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <string>
#include <vector>

#include "sim/kernel/random.hpp"

namespace steertwin::sim {

inline constexpr std::size_t kInstants = 24;
inline constexpr double kInfinity = std::numeric_limits<double>::infinity();

/// A signal's value at each millisecond.
struct Series {
  std::string_view name;
  /// It has no value before this instant.
  std::size_t first = 0;
  std::array<double, kInstants> values{};
};

/// The text of a condition or a number, and what that comes to at each instant.
struct Term {
  /// How tightly its outermost operator binds, as docs/scenarios.md orders them.
  enum Binding { either, both, negation, comparison, sum, product, atom };

  std::string text;
  Binding binding = atom;
  /// The first instant at which all of its signals have values.
  std::size_t first = 0;
  /// Of a condition, this is its margin.
  std::array<double, kInstants> values{};
  std::array<bool, kInstants> holds{};

  /// In brackets only if an operator that binds so tightly needs them.
  [[nodiscard]] std::string within(int outer) const {
    return binding < outer ? "(" + text + ")" : text;
  }
};

/// Draws signals, and conditions on them. It works out each condition as it writes it, in the
/// plainest way, and so shares neither a parser nor an evaluator with the product.
class RandomConditions {
 public:
  explicit RandomConditions(std::uint64_t seed) : random_{seed, "conditions"} {
    // Few values, so that ties are common.
    constexpr std::array kValues{
        -2.0, -1.0, 0.0, 0.0, 0.5, 1.0, 2.0, 3.0, std::numeric_limits<double>::quiet_NaN()};
    for (Series& series : signals_) {
      series.first = below(3) == 0 ? below(kInstants + 2) : 0;
      double value = 0;
      for (double& held : series.values) {
        value = below(3) == 0 ? kValues[below(kValues.size())] : value;
        held = value;
      }
    }
  }

  [[nodiscard]] const std::array<Series, 3>& signals() const { return signals_; }
  std::size_t below(std::size_t bound) { return random_.bits() % bound; }

  /// It names at least one signal.
  Term condition(int depth) {
    switch (below(depth > 0 ? 6 : 3)) {
      case 0:
        return is_not_zero(number(depth));
      case 1:
      case 2:
        return comparison(depth);
      case 3:
        return negation(condition(depth - 1));
      default:
        return junction(depth);
    }
  }

  static Term negation(Term term) {
    term.text = "!" + term.within(Term::negation);
    term.binding = Term::negation;
    for (std::size_t now = 0; now < kInstants; ++now) {
      term.holds[now] = !term.holds[now];
      term.values[now] = -term.values[now];
    }
    return term;
  }

 private:
  static Term joined(const Term& left, std::string_view symbol, const Term& right,
                     Term::Binding binding) {
    return {
        .text = fmt::format("{} {} {}", left.within(binding), symbol, right.within(binding + 1)),
        .binding = binding,
        .first = std::max(left.first, right.first)};
  }

  static Term is_not_zero(Term term) {
    for (std::size_t now = 0; now < kInstants; ++now) {
      term.holds[now] = term.values[now] < 0 || term.values[now] > 0;
      term.values[now] = term.holds[now] ? kInfinity : -kInfinity;
    }
    return term;
  }

  Term junction(int depth) {
    const Term left = condition(depth - 1);
    const Term right = condition(depth - 1);
    const std::size_t which = below(4);
    const bool both = which < 2;
    Term term = joined(left, std::array{"&&", "and", "||", "or"}[which], right,
                       both ? Term::both : Term::either);
    for (std::size_t now = 0; now < kInstants; ++now) {
      const auto [least, most] = std::minmax(left.values[now], right.values[now]);
      term.values[now] = both ? least : most;
      term.holds[now] =
          both ? left.holds[now] && right.holds[now] : left.holds[now] || right.holds[now];
    }
    return term;
  }

  Term comparison(int depth) {
    const Term left = number(depth);
    const Term right = number_or_constant(depth);
    const std::size_t which = below(6);
    Term term =
        joined(left, std::array{"<", "<=", ">", ">=", "==", "!="}[which], right, Term::comparison);
    for (std::size_t now = 0; now < kInstants; ++now) {
      const double a = left.values[now];
      const double b = right.values[now];
      term.holds[now] = std::array{(a < b), a <= b, (a > b), a >= b, a == b, a < b || a > b}[which];
      const bool yes_or_no = which >= 4 || std::isunordered(a, b);
      const double distance = a == b ? 0 : std::abs(a - b);
      term.values[now] = std::copysign(yes_or_no ? kInfinity : distance, term.holds[now] ? 1 : -1);
    }
    return term;
  }

  Term number_or_constant(int depth) {
    if (below(2) == 0) {
      return number(depth);
    }
    const double value = 0.5 * static_cast<double>(below(5));
    Term term{.text = fmt::format("{}", value)};
    term.values.fill(value);
    return term;
  }

  Term number(int depth) {
    switch (below(depth > 0 ? 4 : 1)) {
      case 0: {
        const Series& series = signals_[below(signals_.size())];
        return {.text = std::string{series.name}, .first = series.first, .values = series.values};
      }
      case 1:
        return with_sign_changed(number(depth - 1));
      default:
        return operation(depth);
    }
  }

  Term with_sign_changed(Term term) {
    const bool absolute = below(2) == 0;
    term.text = absolute ? "abs(" + term.text + ")" : "-" + term.within(Term::atom);
    term.binding = Term::atom;
    for (double& value : term.values) {
      value = absolute ? std::abs(value) : -value;
    }
    return term;
  }

  Term operation(int depth) {
    const Term left = number(depth - 1);
    const Term right = number_or_constant(depth - 1);
    const std::size_t which = below(6);
    const char* const symbol = std::array{"+", "-", "*", "/", "min", "max"}[which];
    Term term = joined(left, symbol, right, which < 2 ? Term::sum : Term::product);
    if (which >= 4) {
      term.text = fmt::format("{}({}, {})", symbol, left.text, right.text);
      term.binding = Term::atom;
    }
    for (std::size_t now = 0; now < kInstants; ++now) {
      const double a = left.values[now];
      const double b = right.values[now];
      const std::array results{a + b, a - b, a * b, a / b, std::min(a, b), std::max(a, b)};
      term.values[now] = std::isunordered(a, b) ? std::nan("") : results[which];
    }
    return term;
  }

  Random random_;
  std::array<Series, 3> signals_{{{"a"}, {"b"}, {"Report.C"}}};
};

}  // namespace steertwin::sim
