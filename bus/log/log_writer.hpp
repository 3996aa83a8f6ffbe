#pragma once

#include <memory>
#include <string>
#include <vector>

#include "bus/log/log_reader.hpp"

namespace steertwin::bus {

enum class OutputFormat { candump, asc, pcap };

/// Writes the records of one reader in another format. The caller drains `bytes` as it likes.
class LogWriter {
 public:
  virtual ~LogWriter() = default;

  virtual void append(std::string& bytes, const LogRecord& record) = 0;
  /// After the last record, of which there must be one.
  virtual void finish(std::string& /*bytes*/) {}

  /// What the format could not carry, or carries under another name, as sentences for people.
  [[nodiscard]] virtual std::vector<std::string> changes() const = 0;
};

/// `source` names the channels, and must outlive the writer.
[[nodiscard]] std::unique_ptr<LogWriter> make_log_writer(OutputFormat format,
                                                         const LogReader& source);

}  // namespace steertwin::bus
