#pragma once

#include <algorithm>
#include <charconv>
#include <cstdint>
#include <initializer_list>
#include <optional>
#include <string_view>

#include "bus/frame.hpp"
#include "bus/log/input/line_stream.hpp"
#include "bus/log/log_record.hpp"

// What the text formats have in common. Each `read_` throws `std::invalid_argument` with the cause.
namespace steertwin::bus {

/// Takes a line apart at its blanks. Past the end, every word is empty.
class Words {
 public:
  explicit Words(std::string_view line) : rest_{trimmed(line)} {}

  [[nodiscard]] std::string_view peek() const {
    return {rest_.begin(), std::ranges::find_if(rest_, is_blank)};
  }

  std::string_view next() {
    const std::string_view word = peek();
    rest_ = trimmed(rest_.substr(word.size()));
    return word;
  }

  /// Passes the next word if it is this one, in any letter case.
  bool take(std::string_view lower_case);

  [[nodiscard]] std::string_view rest() const { return rest_; }
  [[nodiscard]] bool done() const { return rest_.empty(); }

 private:
  std::string_view rest_;
};

/// These three ignore the letter case of `text`.
[[nodiscard]] bool begins(std::string_view text, std::string_view lower_case);
[[nodiscard]] bool is_word(std::string_view text, std::string_view lower_case);
[[nodiscard]] bool is_one_of(std::string_view text,
                             std::initializer_list<std::string_view> lower_case);

/// Throws "expected `what`, found `word`".
[[noreturn]] void reject(std::string_view what, std::string_view word);

[[nodiscard]] inline std::optional<std::uint32_t> number_in(std::string_view word, int base = 10) {
  std::uint32_t value = 0;
  const auto [stop, error] = std::from_chars(word.data(), word.data() + word.size(), value, base);
  if (error != std::errc{} || stop != word.data() + word.size()) {
    return std::nullopt;
  }
  return value;
}

[[nodiscard]] std::uint32_t read_number(std::string_view what, std::string_view word,
                                        int base = 10);

/// "Rx" or "Tx". Any other word gives `unknown`.
[[nodiscard]] Direction direction_in(std::string_view word);

/// An id that needs more than 11 bits is extended, whatever the log marks.
void read_id(std::string_view word, int base, bool marked_extended, Frame& frame);
void read_byte(std::string_view word, int base, int index, Frame& frame);
/// As many bytes as the frame's DLC calls for.
void read_bytes(Words& words, int base, Frame& frame);

inline constexpr std::uint32_t kMaxDlc = 15;

}  // namespace steertwin::bus
