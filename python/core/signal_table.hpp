#pragma once

#include <fmt/format.h>

#include <numeric>
#include <optional>

#include "sim/input/input_error.hpp"
#include "sim/input/names.hpp"
#include "sim/scenario/scenario.hpp"
#include "sim/trace/trace_sink.hpp"

namespace steertwin::python {

/// Keeps columns of signals.csv in memory, a row after a row.
class SignalTable final : public sim::TraceSink {
 public:
  static constexpr std::size_t kMostBytes = std::size_t{1} << 30U;

  /// Without `wanted`, it keeps all. `time_s` is always the first.
  SignalTable(const sim::Scenario& scenario, std::optional<std::vector<std::string>> wanted)
      : wanted_{std::move(wanted)},
        most_rows_{static_cast<std::size_t>(
            scenario.duration / std::chrono::milliseconds{scenario.config.trace_period_ms} + 2)} {}

  /// Throws `sim::InputError` for an unknown name, or a table that would be too large.
  void on_columns(std::span<const std::string_view> all) override {
    columns_.resize(wanted_ ? 0 : all.size());
    std::iota(columns_.begin(), columns_.end(), 0);
    for (const std::string& name : wanted_.value_or(std::vector<std::string>{})) {
      if (sim::same_name(name, names.front())) {
        continue;
      }
      const std::size_t column = sim::index_of_name("signal", name, {all.begin(), all.end()});
      if (std::ranges::find(columns_, column) == columns_.end()) {
        columns_.push_back(column);
      }
    }
    for (const std::size_t column : columns_) {
      names.push_back(all[column]);
    }
    const std::size_t bytes = most_rows_ * names.size() * sizeof(double);
    if (bytes > kMostBytes) {
      throw sim::InputError{fmt::format(
          "the signals of this run would take {} MiB, over the limit of {}. Name those that you "
          "need in `signals`, or raise trace.period_ms",
          bytes >> 20U, kMostBytes >> 20U)};
    }
    values.reserve(bytes / sizeof(double));
  }

  void on_row(bus::Time time, std::span<const double> row) override {
    values.push_back(bus::to_seconds(time));
    for (const std::size_t column : columns_) {
      values.push_back(row[column]);
    }
  }

  void on_frame(const bus::TimedFrame& /*timed*/) override {}

  sim::Names names{"time_s"};
  std::vector<double> values;

 private:
  std::optional<std::vector<std::string>> wanted_;
  std::size_t most_rows_;
  std::vector<std::size_t> columns_;
};

}  // namespace steertwin::python
