#include "sim/expect/condition.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

namespace steertwin::sim {
namespace {

Condition::Outcome yes_or_no(bool holds) {
  constexpr double kInfinity = std::numeric_limits<double>::infinity();
  return {.holds = holds, .margin = holds ? kInfinity : -kInfinity};
}

}  // namespace

std::vector<std::size_t> Condition::signals_of_margin() const {
  std::vector<std::size_t> signals;
  for (const Node& node : nodes_) {
    const bool has_margin =
        node.operation == Operation::less || node.operation == Operation::less_equal;
    if (has_margin && node.signal) {
      signals.push_back(signals_[*node.signal]);
    }
  }
  return signals;
}

double Condition::number_of(const Node& node, std::span<const double> values) const {
  if (node.operation == Operation::constant) {
    return node.constant;
  }
  if (node.operation == Operation::signal) {
    return values[*node.signal];
  }
  const double left = number_of(nodes_[node.left], values);
  if (node.operation == Operation::negate) {
    return -left;
  }
  if (node.operation == Operation::absolute) {
    return std::abs(left);
  }
  const double right = number_of(nodes_[node.right], values);
  if (std::isnan(right)) {
    return right;  // which min and max would otherwise drop
  }
  switch (node.operation) {
    case Operation::add:
      return left + right;
    case Operation::subtract:
      return left - right;
    case Operation::multiply:
      return left * right;
    case Operation::divide:
      return left / right;
    case Operation::minimum:
      return std::min(left, right);
    default:
      return std::max(left, right);
  }
}

Condition::Outcome Condition::truth_of(const Node& node, std::span<const double> values) const {
  if (node.operation < Operation::logical_not) {
    return compare(node, values);
  }
  const Outcome left = truth_of(nodes_[node.left], values);
  if (node.operation == Operation::logical_not) {
    return {.holds = !left.holds, .margin = -left.margin, .unit_of = left.unit_of};
  }
  const Outcome right = truth_of(nodes_[node.right], values);
  if (node.operation == Operation::logical_and) {
    return right.worse_than(left) ? right : left;
  }
  return left.worse_than(right) ? right : left;
}

Condition::Outcome Condition::compare(const Node& node, std::span<const double> values) const {
  const double left = number_of(nodes_[node.left], values);
  const double right = number_of(nodes_[node.right], values);
  if (std::isunordered(left, right)) {
    return yes_or_no(false);
  }
  const double margin = left == right ? 0 : right - left;  // two infinities have no difference
  switch (node.operation) {
    case Operation::less:
      return {.holds = left < right, .margin = margin, .unit_of = node.signal};
    case Operation::less_equal:
      return {.holds = left <= right, .margin = margin, .unit_of = node.signal};
    case Operation::equal:
      return yes_or_no(left == right);
    default:
      return yes_or_no(left != right);
  }
}

}  // namespace steertwin::sim
