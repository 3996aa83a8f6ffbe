#pragma once

#include <cstdint>
#include <cstdlib>
#include <string>
#include <string_view>

// How numbers get into a page. reports/page/data/packing.js undoes it.
namespace steertwin::reports {

inline constexpr std::size_t kMostIntegerBytes = 10;

/// Seven bits a byte, lowest first, with the sign in the lowest bit. It needs room for the longest,
/// and returns the end.
inline char* put_integer(char* place, std::int64_t number) {
  auto folded = static_cast<std::uint64_t>(number) << 1U ^ static_cast<std::uint64_t>(number >> 63);
  for (; folded >= 1U << 14U; folded >>= 7U) {
    *place++ = static_cast<char>(folded | 0x80U);
  }
  // Noise takes one byte or two at random, so a branch here would often be mispredicted.
  const unsigned more = folded >= 0x80 ? 1 : 0;
  place[0] = static_cast<char>(folded | more << 7U);
  place[1] = static_cast<char>(folded >> 7U);
  return place + 1 + more;
}

void append_integer(std::string& bytes, std::int64_t number);

/// Numbers as the change of their change, which for steady times and smooth signals is near 0.
/// In noise the plain change is smaller, so a column gives whichever has more often been smaller.
class NumberColumn {
 public:
  /// So that a page's arithmetic stays exact.
  static constexpr std::int64_t kLargest = std::int64_t{1} << 51;

  void add(std::int64_t number) {
    if (size_ + kMostIntegerBytes > room_.size()) [[unlikely]] {
      grow();
    }
    const std::int64_t change = number - last_;
    const std::int64_t bend = change - last_change_;
    const bool is_smooth = smoothness_ >= 0;
    smoothness_ += 2 * static_cast<std::int64_t>(std::abs(bend) <= std::abs(change)) - 1;
    last_ = number;
    last_change_ = change;
    char* const place = room_.data() + size_;
    size_ += static_cast<std::size_t>(put_integer(place, is_smooth ? bend : change) - place);
  }

  [[nodiscard]] std::string_view bytes() const { return {room_.data(), size_}; }

 private:
  void grow();

  std::string room_;
  std::size_t size_ = 0;
  std::int64_t last_ = 0;
  std::int64_t last_change_ = 0;
  std::int64_t smoothness_ = 0;
};

/// In zlib's format.
[[nodiscard]] std::string deflated(std::string_view bytes);

void append_base64(std::string& text, std::string_view bytes);

}  // namespace steertwin::reports
