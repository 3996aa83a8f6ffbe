#include "reports/plots/packing.hpp"

#include <zlib.h>

#include <new>

namespace steertwin::reports {

void append_integer(std::string& bytes, std::int64_t number) {
  auto folded = static_cast<std::uint64_t>(number < 0 ? -2 * number - 1 : 2 * number);
  for (; folded >= 0x80; folded >>= 7U) {
    bytes += static_cast<char>(folded | 0x80U);
  }
  bytes += static_cast<char>(folded);
}

std::string deflated(std::string_view bytes) {
  constexpr int kLevel = 4;  // the usual 6 takes twice the time, and saves 3%
  uLongf size = compressBound(bytes.size());
  std::string packed(size, '\0');
  if (compress2(reinterpret_cast<Bytef*>(packed.data()), &size,
                reinterpret_cast<const Bytef*>(bytes.data()), bytes.size(), kLevel) != Z_OK) {
    throw std::bad_alloc{};  // with this much room, nothing else can fail
  }
  packed.resize(size);
  packed.shrink_to_fit();
  return packed;
}

void append_base64(std::string& text, std::string_view bytes) {
  constexpr std::string_view kDigits =
      "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
  for (std::size_t start = 0; start < bytes.size(); start += 3) {
    const std::string_view group = bytes.substr(start, 3);
    std::uint32_t bits = 0;
    for (std::size_t index = 0; index < group.size(); ++index) {
      bits |= std::uint32_t{static_cast<unsigned char>(group[index])} << (16 - 8 * index);
    }
    for (std::size_t digit = 0; digit < 4; ++digit) {
      text += digit <= group.size() ? kDigits[bits >> (18 - 6 * digit) & 0x3FU] : '=';
    }
  }
}

}  // namespace steertwin::reports
