#include <array>
#include <limits>
#include <string>

#include "sim/expect/condition.hpp"
#include "sim/input/input_error.hpp"
#include "tests/fuzz/require.hpp"

// Any text is either refused with an InputError, or gives a condition whose margin agrees with its
// verdict, and whose negation is its opposite.
namespace steertwin::sim {
namespace {

using tests::require;

constexpr std::array kValues{0.0, -2.5, 1e308, std::numeric_limits<double>::quiet_NaN()};

std::optional<Condition> parse(std::string_view text) {
  try {
    return parse_condition(text, {"a", "b", "Report.ANGLE", "time_s"});
  } catch (const InputError&) {
    return std::nullopt;
  }
}

void check(std::string_view text) {
  const std::optional<Condition> condition = parse(text);
  if (!condition) {
    return;
  }
  // The brackets may take it past a limit.
  const std::optional<Condition> negation = parse("!(" + std::string{text} + ")");

  std::vector<double> values(condition->signals().size());
  for (std::size_t first = 0; first < kValues.size(); ++first) {
    for (std::size_t slot = 0; slot < values.size(); ++slot) {
      values[slot] = kValues[(first + slot) % kValues.size()];
    }
    const Condition::Outcome outcome = condition->evaluate(values);
    require(outcome.holds ? outcome.margin >= 0 : outcome.margin <= 0, "the margin's sign");
    require(!outcome.unit_of || *outcome.unit_of < values.size(), "the unit is a signal's");
    require(!negation || negation->evaluate(values).holds != outcome.holds, "! negates");
  }
}

}  // namespace
}  // namespace steertwin::sim

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer's name
extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size) {
  steertwin::sim::check({data, size});
  return 0;
}
