#pragma once

#include "sim/drive/columns.hpp"
#include "sim/rig/rig_config.hpp"

namespace steertwin::sim::drive {

struct ReadingOptions {
  ColumnMap columns;
  /// Of a CAN log.
  std::optional<std::string> channel;
};

/// Reads a CSV file or a CAN log, told apart by content; "-" is standard input. The drive has a
/// speed, and an angle or a command. Throws `InputError`, which names the file.
[[nodiscard]] Drive read_drive(const std::string& path, const ReadingOptions& options,
                               const RigConfig& config);

}  // namespace steertwin::sim::drive
