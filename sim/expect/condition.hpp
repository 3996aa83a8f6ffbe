#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "sim/input/names.hpp"

namespace steertwin::sim {

/// An expression over signals that is true or false, such as `abs(SteeringReport.ANGLE - 30) < 1`.
class Condition {
 public:
  enum class Operation : std::uint8_t {
    constant,
    signal,
    negate,
    absolute,
    add,
    subtract,
    multiply,
    divide,
    minimum,
    maximum,
    // From here on they give a truth, not a number.
    less,
    less_equal,
    equal,
    not_equal,
    logical_not,
    logical_and,
    logical_or,
  };

  struct Node {
    Operation operation = Operation::constant;
    /// Operands, as indices of earlier nodes.
    std::size_t left = 0;
    std::size_t right = 0;
    double constant = 0;
    /// As an index into `signals()`: the signal that it reads, or else whose unit it has.
    std::optional<std::size_t> signal{};
  };

  struct Outcome {
    bool holds = false;
    /// How far the deciding comparison is from turning, positive if it holds. It is infinite if a
    /// plain yes or no decides.
    double margin = 0;
    /// The index in `signals()` of a signal with the margin's unit.
    std::optional<std::size_t> unit_of{};

    [[nodiscard]] bool worse_than(const Outcome& other) const {
      return holds != other.holds ? !holds : margin < other.margin;
    }
  };

  /// `nodes` ends with the root.
  Condition(std::vector<Node> nodes, std::vector<std::size_t> signals)
      : nodes_{std::move(nodes)}, signals_{std::move(signals)} {}

  /// The signals that it names, as indices into the names that it was parsed with.
  [[nodiscard]] std::span<const std::size_t> signals() const { return signals_; }

  /// Those of them whose unit a margin may have.
  [[nodiscard]] std::vector<std::size_t> signals_of_margin() const;

  /// Takes a value for each of `signals()`. NaN, for unknown, fails any comparison.
  [[nodiscard]] Outcome evaluate(std::span<const double> values) const {
    return truth_of(nodes_.back(), values);
  }

 private:
  [[nodiscard]] double number_of(const Node& node, std::span<const double> values) const;
  [[nodiscard]] Outcome truth_of(const Node& node, std::span<const double> values) const;
  [[nodiscard]] Outcome compare(const Node& node, std::span<const double> values) const;

  std::vector<Node> nodes_;
  std::vector<std::size_t> signals_;
};

/// Throws `InputError` with the cause and its column.
[[nodiscard]] Condition parse_condition(std::string_view text, const Names& signal_names);

}  // namespace steertwin::sim
