#pragma once

#include "bus/log/log_reader.hpp"
#include "spec/conditions.hpp"
#include "spec/log/findings.hpp"

namespace steertwin::spec::log {

struct Options {
  /// These two are told from the frames if they are empty.
  std::optional<bus::Platform> platform{};
  std::optional<std::string> channel{};
  Settings settings{};
  Allowances allowances{};
};

/// Reads the log to its end, and judges it. Throws `bus::LogError` if it has nothing to judge.
[[nodiscard]] Findings check_log(bus::LogReader& log, const Options& options);

}  // namespace steertwin::spec::log
