#pragma once

#include <memory>
#include <span>
#include <string_view>

#include "bus/log/input/byte_stream.hpp"

struct z_stream_s;  // NOLINT(readability-identifier-naming): zlib's name

namespace steertwin::bus {

/// Unpacks a gzip or zlib stream.
class Inflater {
 public:
  Inflater();
  Inflater(const Inflater&) = delete;
  Inflater& operator=(const Inflater&) = delete;
  ~Inflater();

  /// Takes what it uses off the front of `packed`, and returns how much of `room` it filled.
  /// Throws `LogError` if the stream is damaged.
  [[nodiscard]] std::size_t unpack(std::string_view& packed, std::span<char> room);
  /// Whether the stream has ended, with a good checksum.
  [[nodiscard]] bool finished() const { return finished_; }
  void restart();

 private:
  std::unique_ptr<z_stream_s> stream_;
  bool finished_ = false;
};

/// The content of a gzip file of any number of members, or else the stream as it is.
[[nodiscard]] ByteStream gunzipped(ByteStream bytes);

}  // namespace steertwin::bus
