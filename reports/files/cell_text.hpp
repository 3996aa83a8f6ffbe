#pragma once

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <cstdint>
#include <string_view>

namespace steertwin::reports {

/// A number as a cell of a trace: to a millionth, which is finer than any signal, with no exponent
/// and no trailing zeros. Only the float of an OSCC command can be so large as to need one. It is
/// empty for NaN.
class CellText {
 public:
  static constexpr std::size_t kRoom = 24;

  CellText() = default;
  explicit CellText(double value) {
    constexpr std::uint64_t kMillion = 1'000'000;
    constexpr double kLargest = 1e13;
    if (!(std::abs(value) < kLargest)) {
      const char* const end =
          std::isnan(value) ? text_.data() : std::to_chars(text_.begin(), text_.end(), value).ptr;
      size_ = static_cast<std::size_t>(end - text_.data());
      return;
    }
    const auto millionths = static_cast<std::uint64_t>(
        std::abs(value) * kMillion + 0.5);  // NOLINT(bugprone-incorrect-roundings)
    char* end = text_.data();
    *end = '-';
    end += value < 0 && millionths > 0 ? 1 : 0;
    end = std::to_chars(end, text_.end(), millionths / kMillion).ptr;
    if (const std::uint64_t fraction = millionths % kMillion; fraction > 0) {
      // A leading 1 keeps the zeros, and then makes way for the point.
      char* const point = end;
      end = std::to_chars(point, text_.end(), static_cast<std::uint32_t>(kMillion + fraction)).ptr;
      *point = '.';
      while (end[-1] == '0') {
        --end;
      }
    }
    size_ = static_cast<std::size_t>(end - text_.data());
  }

  [[nodiscard]] std::string_view view() const { return {text_.data(), size_}; }

  /// Needs `kRoom` bytes there, as a copy of fixed length is the quickest. Returns its end.
  char* copy_to(char* place) const {
    std::copy_n(text_.data(), kRoom, place);
    return place + size_;
  }

 private:
  std::array<char, kRoom> text_{};
  std::size_t size_ = 0;
};

}  // namespace steertwin::reports
