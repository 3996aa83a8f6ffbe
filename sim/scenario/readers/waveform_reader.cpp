#include "sim/scenario/readers/waveform_reader.hpp"

#include <algorithm>
#include <cmath>

#include "sim/input/numbers.hpp"
#include "sim/timeline/pid.hpp"

namespace steertwin::sim {
namespace {

/// Up to the Nyquist frequency of the 1 ms step.
constexpr Range kFrequencyHz{0, 500};

double number_or_zero(const Fields& fields, std::string_view key) {
  const Json* const value = fields.find(key);
  return value != nullptr ? as_number(*value) : 0;
}

Waveform read_ramp(const Json& body) {
  const Fields fields{body, {"from", "to", "over"}};
  const Json* const from = fields.find("from");
  return waveform::Ramp{.from = from != nullptr ? std::optional{as_number(*from)} : std::nullopt,
                        .to = as_number(fields.require("to")),
                        .span = as_time(fields.require("over"))};
}

waveform::Oscillation read_oscillation(const Fields& fields) {
  return {.amplitude = as_number(fields.require("amplitude")),
          .offset = number_or_zero(fields, "offset"),
          .phase_deg = std::fmod(number_or_zero(fields, "phase_deg"), 360)};
}

Waveform read_sine(const Json& body) {
  const Fields fields{body, {"amplitude", "frequency_hz", "offset", "phase_deg"}};
  waveform::Oscillation sine = read_oscillation(fields);
  sine.to_hz = as_number(fields.require("frequency_hz"), kFrequencyHz, "Hz");
  return sine;
}

Waveform read_chirp(const Json& body) {
  const Fields fields{body, {"amplitude", "from_hz", "to_hz", "over", "offset", "phase_deg"}};
  waveform::Oscillation chirp = read_oscillation(fields);
  chirp.from_hz = as_number(fields.require("from_hz"), kFrequencyHz, "Hz");
  chirp.to_hz = as_number(fields.require("to_hz"), kFrequencyHz, "Hz");
  chirp.span = as_positive_time(fields.require("over"));
  return chirp;
}

Waveform read_table(const Json& body) {
  std::vector<waveform::Table::Point> points;
  for (const Json& row : as_list(body)) {
    if (as_list(row).size() != 2) {
      throw JsonError{row, "each row of a table is [time, value]"};
    }
    const Time time = as_time(row.children[0]);
    if (!points.empty() && time < points.back().time) {
      throw JsonError{row, "the table's times must not fall"};
    }
    points.push_back({.time = time, .value = as_number(row.children[1])});
  }
  if (points.empty()) {
    throw JsonError{body, "the table is empty"};
  }
  return waveform::Table{std::make_shared<const decltype(points)>(std::move(points))};
}

Waveform read_counter(const Json& body) {
  const double step = as_number(body, {-255, 255});
  if (step != std::round(step)) {
    throw JsonError{body, "a counter's step is a whole number"};
  }
  return waveform::Counter{.step = static_cast<int>(step)};
}

struct ExtentOf {
  Range operator()(const waveform::Counter& /*counter*/) const { return {}; }
  Range operator()(const waveform::Pid& pid) const {
    return {pid.law->min.value_or(0), pid.law->max.value_or(0)};
  }
  Range operator()(const waveform::Constant& constant) const {
    return {constant.value, constant.value};
  }
  Range operator()(const waveform::Ramp& ramp) const {
    const double from = ramp.from.value_or(ramp.to);
    return {std::min(from, ramp.to), std::max(from, ramp.to)};
  }
  Range operator()(const waveform::Oscillation& sweep) const {
    return {sweep.offset - std::abs(sweep.amplitude), sweep.offset + std::abs(sweep.amplitude)};
  }
  Range operator()(const waveform::Table& table) const {
    const auto [low, high] = std::ranges::minmax(*table.points, {}, &waveform::Table::Point::value);
    return {low.value, high.value};
  }
};

}  // namespace

Waveform read_waveform(const Json& value, std::span<const bus::Signal::Label> labels) {
  if (value.type == Json::Type::text && !labels.empty() && !parse_number(value.text)) {
    return waveform::Constant{
        static_cast<double>(labels[as_choice(value, "value", names_in(labels))].raw)};
  }
  if (value.type != Json::Type::object) {
    return waveform::Constant{as_number(value)};
  }
  if (value.children.size() != 1) {
    throw JsonError{value, "a waveform has one key: ramp, sine, chirp, table, count or pid"};
  }
  const Json& body = value.children.front();
  if (same_name(body.key, "pid")) {
    throw JsonError{body, "only a signal of a stream can follow a PID loop"};
  }
  constexpr std::array kReaders{read_ramp, read_sine, read_chirp, read_table, read_counter};
  const std::size_t shape = blaming(body, [&] {
    return index_of_name("waveform", body.key, {"ramp", "sine", "chirp", "table", "count"});
  });
  return kReaders[shape](body);
}

Range extent_of(const Waveform& waveform) {
  return std::visit(ExtentOf{}, waveform);
}

}  // namespace steertwin::sim
