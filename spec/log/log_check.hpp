#pragma once

#include "bus/log/log_reader.hpp"
#include "spec/conditions.hpp"
#include "spec/log/findings.hpp"
#include "spec/log/recording.hpp"

namespace steertwin::spec::log {

struct Options {
  /// These two are told from the frames if they are empty.
  std::optional<bus::Platform> platform{};
  std::optional<std::string> channel{};
  Settings settings{};
  Allowances allowances{};
};

/// Judges the recording that was made of `log`. Throws `bus::LogError` if it has no report.
[[nodiscard]] Findings check_log(const bus::LogReader& log, const Recording& recording,
                                 const Options& options);

}  // namespace steertwin::spec::log
