#pragma once

#include <memory>
#include <optional>
#include <string>
#include <string_view>

#include "bus/log/log_record.hpp"
#include "bus/log/passed_over.hpp"

namespace steertwin::bus {

class ByteSource;
class Decoder;

/// As in "Vector ASC".
[[nodiscard]] std::string_view name_of(LogFormat format);

/// Reads a CAN log once from start to end, in bounded memory and without seeking. The format is
/// told from the content. Every failure is a `LogError` that names the file and the cause; a bad
/// line is no failure, and is counted in `passed_over()`.
class LogReader {
 public:
  /// "-" is standard input.
  explicit LogReader(const std::string& path);
  LogReader(std::string name, std::unique_ptr<ByteSource> source);
  ~LogReader();

  /// The next classic frame in file order, or nothing at the end.
  [[nodiscard]] std::optional<LogRecord> next();

  /// The path, or "standard input".
  [[nodiscard]] const std::string& name() const { return name_; }
  [[nodiscard]] LogFormat format() const;
  /// If not, as in the output of a bare `candump can0`, every time is zero.
  [[nodiscard]] bool has_stamps() const;

  /// These grow as the log is read.
  [[nodiscard]] std::size_t channel_count() const;
  /// As the log writes it: "can0" in candump, and a number such as "1" in the others.
  [[nodiscard]] const std::string& channel_name(std::size_t channel) const;
  [[nodiscard]] const PassedOver& passed_over() const;

 private:
  std::string name_;
  std::unique_ptr<Decoder> decoder_;
};

}  // namespace steertwin::bus
