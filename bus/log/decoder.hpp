#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "bus/log/formats/line_parser.hpp"
#include "bus/log/input/byte_stream.hpp"
#include "bus/log/log_record.hpp"
#include "bus/log/passed_over.hpp"

namespace steertwin::bus {

/// Turns the bytes of one log into records, and accounts for all that it passes over.
class Decoder {
 public:
  virtual ~Decoder() = default;

  [[nodiscard]] virtual std::optional<LogRecord> next() = 0;
  [[nodiscard]] virtual LogFormat format() const = 0;
  [[nodiscard]] virtual bool has_stamps() const = 0;

  [[nodiscard]] const std::vector<std::string>& channels() const { return channels_; }
  [[nodiscard]] PassedOver& passed_over() { return passed_over_; }

 protected:
  /// The record of a classic frame. Any other entry is counted. Throws `std::invalid_argument` if
  /// the channel is past a limit.
  [[nodiscard]] std::optional<LogRecord> accept(const Entry& entry, std::uint64_t line);

 private:
  [[nodiscard]] std::size_t channel_index(std::string_view name);

  std::vector<std::string> channels_;
  PassedOver passed_over_;
};

inline constexpr std::string_view kBlfMark = "LOGG";

/// These throw `LogError` if the bytes are not what they read.
[[nodiscard]] std::unique_ptr<Decoder> make_blf_decoder(ByteStream bytes);
[[nodiscard]] std::unique_ptr<Decoder> make_text_decoder(ByteStream bytes);

}  // namespace steertwin::bus
