#include "reports/console/listing.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <utility>
#include <vector>

#include "reports/console/table.hpp"
#include "sim/catalog/parameters.hpp"
#include "sim/catalog/signals.hpp"
#include "sim/input/names.hpp"

namespace steertwin::reports {
namespace {

template <typename... Cells>
Row row(const Cells&... cells) {
  return {std::string{cells}...};
}

std::string span(sim::Range range) {
  return fmt::format("{:.10g} to {:.10g}", range.min, range.max);
}

std::string with_labels(std::string_view description, std::span<const bus::Signal::Label> labels) {
  std::string text{description};
  const char* separator = ": ";
  for (const auto& [raw, name] : labels) {
    text += fmt::format("{}{} {}", std::exchange(separator, ", "), raw, name);
  }
  return text;
}

std::string meaning_on_bus(const bus::Signal& signal) {
  const std::string text = with_labels(signal.description, signal.labels);
  return signal.zero_means ? fmt::format("{}; 0 means {}", text, *signal.zero_means) : text;
}

Table signals(bus::Platform platform) {
  Table table{row("SIGNAL", "UNIT", "RANGE", "MEANING")};
  for (const sim::SignalInfo& info : sim::signals_of(platform)) {
    if (const auto* on_bus = std::get_if<sim::SignalInfo::OnBus>(&info.origin)) {
      const bus::Signal& signal = *on_bus->signal;
      const auto [lowest, highest] = signal.extremes(signal.scale);
      table.push_back(row(info.name, info.unit,
                          signal.bits.is_float ? "float" : span({lowest, highest}),
                          meaning_on_bus(signal)));
    } else {
      table.push_back(row(info.name, info.unit, "", info.description));
    }
  }
  return table;
}

Table parameters(bus::Platform platform) {
  sim::RigConfig config = sim::default_config(platform);
  Table table{row("PARAMETER", "DEFAULT", "UNIT", "RANGE", "MEANING (SOURCE)")};
  for (const sim::Parameter& parameter : sim::parameters_of(config)) {
    table.push_back(row(parameter.name, parameter.value(), parameter.unit,
                        parameter.is_text() ? "text" : span(parameter.range),
                        fmt::format("{} ({})", parameter.description, parameter.source)));
  }
  return table;
}

Table inputs(bus::Platform platform) {
  Table table{row("INPUT", "DEFAULT", "UNIT", "RANGE", "MEANING")};
  for (const sim::InputInfo& info : sim::inputs_of(platform)) {
    table.push_back(row(info.name, fmt::format("{}", info.default_value), info.unit,
                        span(info.range), with_labels(info.description, info.labels)));
  }
  return table;
}

Table faults(bus::Platform platform) {
  Table table{row("FAULT", "OPTIONS", "MEANING")};
  for (const sim::FaultInfo& info : sim::faults_of(platform)) {
    std::vector<std::string> options;
    for (const auto& [key, default_value, required] : info.options) {
      const std::string shown =
          default_value.empty() ? std::string{key} : fmt::format("{}={}", key, default_value);
      options.push_back(required ? shown : fmt::format("[{}]", shown));
    }
    table.push_back(row(info.name, fmt::format("{}", fmt::join(options, " ")), info.description));
  }
  return table;
}

Table requirements(bus::Platform platform) {
  Table table{row("REQUIREMENT", "SUMMARY")};
  for (const spec::RequirementInfo& info : spec::all_requirements()) {
    if (spec::applies_to(info.requirement, platform)) {
      table.push_back(row(info.id, info.summary));
    }
  }
  return table;
}

}  // namespace

std::string listing(std::string_view topic, bus::Platform platform) {
  constexpr std::array kTables{signals, parameters, inputs, faults, requirements};
  const sim::Names topics{"signals", "parameters", "inputs", "faults", "requirements"};
  return aligned(kTables[sim::index_of_name("topic", topic, topics)](platform));
}

}  // namespace steertwin::reports
