#pragma once

#include <cstdint>
#include <cstdlib>
#include <string>
#include <string_view>

// How numbers get into a page. reports/page/data/packing.js undoes it.
namespace steertwin::reports {

void append_long_integer(std::string& bytes, std::uint64_t folded);

/// Seven bits a byte, lowest first, with the sign in the lowest bit. Most take one byte.
inline void append_integer(std::string& bytes, std::int64_t number) {
  const auto folded = static_cast<std::uint64_t>(number < 0 ? -2 * number - 1 : 2 * number);
  if (folded < 0x80) [[likely]] {
    bytes += static_cast<char>(folded);
  } else {
    append_long_integer(bytes, folded);
  }
}

/// Numbers as the change of their change, which for steady times and smooth signals is near 0.
/// In noise it is larger than the change itself, so that serves while it has mostly been smaller.
class NumberColumn {
 public:
  /// So that a page's arithmetic stays exact.
  static constexpr std::int64_t kLargest = std::int64_t{1} << 51;

  void add(std::int64_t number) {
    const std::int64_t change = number - last_;
    const std::int64_t bend = change - last_change_;
    append_integer(bytes_, smoothness_ >= 0 ? bend : change);
    smoothness_ += std::abs(bend) <= std::abs(change) ? 1 : -1;
    last_ = number;
    last_change_ = change;
  }

  [[nodiscard]] const std::string& bytes() const { return bytes_; }

 private:
  std::string bytes_;
  std::int64_t last_ = 0;
  std::int64_t last_change_ = 0;
  std::int64_t smoothness_ = 0;
};

/// In zlib's format.
[[nodiscard]] std::string deflated(std::string_view bytes);

void append_base64(std::string& text, std::string_view bytes);

}  // namespace steertwin::reports
