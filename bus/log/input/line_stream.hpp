#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "bus/log/input/byte_stream.hpp"

namespace steertwin::bus {

struct Line {
  /// Without blanks at either end, and without what terminals and editors add: colours, control
  /// characters, byte-order marks. Empty if it was too long.
  std::string_view text;
  bool too_long = false;
  /// False for a last line that has no line end.
  bool ended = true;
};

/// The lines of a text in UTF-16, UTF-32 or any superset of ASCII. LF, CRLF and CR all end a line.
class LineStream {
 public:
  explicit LineStream(ByteStream bytes);

  /// Its text is valid until the next call.
  [[nodiscard]] std::optional<Line> next();
  /// The first lines that are not empty. Call it before `next`, which will give them again.
  [[nodiscard]] std::vector<std::string> sample();

  /// Of the line last given, from 1.
  [[nodiscard]] std::uint64_t number() const { return number_; }
  [[nodiscard]] bool cut_off() const { return bytes_.cut_off(); }

 private:
  [[nodiscard]] std::string_view cleaned(std::string_view text);

  ByteStream bytes_;
  std::string cleaned_;
  std::uint64_t number_ = 0;
  bool after_return_ = false;
};

[[nodiscard]] constexpr bool is_blank(char character) {
  return character == ' ' || character == '\t';
}

[[nodiscard]] constexpr std::string_view trimmed(std::string_view text) {
  while (!text.empty() && is_blank(text.front())) {
    text.remove_prefix(1);
  }
  while (!text.empty() && is_blank(text.back())) {
    text.remove_suffix(1);
  }
  return text;
}

}  // namespace steertwin::bus
