#pragma once

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <cstdint>
#include <cstring>
#include <string_view>

namespace steertwin::reports {

/// A number as a cell of a trace: to a millionth, which is finer than any signal, with no exponent
/// and no trailing zeros. Only the float of an OSCC command can be so large as to need one. It is
/// empty for NaN.
class CellText {
 public:
  static constexpr std::size_t kRoom = 24;

  CellText() = default;
  explicit CellText(double value) { set(value); }

  void set(double value) {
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
    end = put_whole(end, millionths / kMillion);
    end = put_fraction(end, millionths % kMillion);
    size_ = static_cast<std::size_t>(end - text_.data());
  }

  [[nodiscard]] std::string_view view() const { return {text_.data(), size_}; }

  /// Needs `kRoom` bytes there, as a copy of fixed length is the quickest. Returns its end.
  char* copy_to(char* place) const {
    constexpr std::size_t kMostlyEnough = 16;
    const std::size_t size = size_;
    std::memcpy(place, text_.data(), kMostlyEnough);
    if (size > kMostlyEnough) [[unlikely]] {
      std::memcpy(place, text_.data(), kRoom);
    }
    return place + size;
  }

 private:
  /// A number below 1000 as text. Digits come three at a time from a table and are then cut to
  /// length, as a branch on their number would mostly be mispredicted.
  struct Triple {
    std::array<char, 3> digits;
    std::uint8_t leading_zeros;
    std::uint8_t trailing_zeros;
  };

  static constexpr auto kTriples = [] {
    std::array<Triple, 1000> triples{};
    for (int number = 0; Triple & triple : triples) {
      const auto digit = [number](int unit) { return static_cast<char>('0' + number / unit % 10); };
      triple.digits = {digit(100), digit(10), digit(1)};
      const auto count = [](auto... holds) {
        return static_cast<std::uint8_t>((int{holds} + ...));
      };
      triple.leading_zeros = count(number < 100, number < 10);
      triple.trailing_zeros = count(number % 10 == 0, number % 100 == 0, number == 0);
      ++number;
    }
    return triples;
  }();

  char* put_whole(char* place, std::uint64_t number) {
    if (number >= kTriples.size()) {
      return std::to_chars(place, text_.end(), number).ptr;
    }
    const auto& [digits, leading_zeros, trailing_zeros] = kTriples[number];
    for (std::size_t index = 0; index < digits.size(); ++index) {
      place[index] = digits[std::min(index + leading_zeros, digits.size() - 1)];
    }
    return place + digits.size() - leading_zeros;
  }

  static char* put_fraction(char* place, std::uint64_t millionths) {
    const Triple& high = kTriples[millionths / 1000];
    const Triple& low = kTriples[millionths % 1000];
    place[0] = '.';
    std::memcpy(place + 1, high.digits.data(), 3);
    std::memcpy(place + 4, low.digits.data(), 3);
    const int zeros = low.trailing_zeros + (low.trailing_zeros == 3 ? high.trailing_zeros : 0);
    return place + (zeros == 6 ? 0 : 7 - zeros);
  }

  std::array<char, kRoom> text_{};
  std::size_t size_ = 0;
};

}  // namespace steertwin::reports
