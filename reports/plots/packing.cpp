#include "reports/plots/packing.hpp"

#include <libdeflate.h>

#include <array>
#include <memory>
#include <new>

namespace steertwin::reports {

void append_integer(std::string& bytes, std::int64_t number) {
  std::array<char, kMostIntegerBytes> room{};
  bytes.append(room.data(), put_integer(room.data(), number));
}

void NumberColumn::grow() {
  constexpr std::size_t kStepBytes = 256;
  room_.resize(room_.size() + kStepBytes);
}

std::string deflated(std::string_view bytes) {
  constexpr int kLevel = 1;  // 4 takes twice the time to save 7% of the bytes
  const std::unique_ptr<libdeflate_compressor, decltype(&libdeflate_free_compressor)> compressor{
      libdeflate_alloc_compressor(kLevel), libdeflate_free_compressor};
  if (!compressor) {
    throw std::bad_alloc{};
  }
  std::string packed(libdeflate_zlib_compress_bound(compressor.get(), bytes.size()), '\0');
  packed.resize(libdeflate_zlib_compress(compressor.get(), bytes.data(), bytes.size(),
                                         packed.data(), packed.size()));
  packed.shrink_to_fit();
  return packed;
}

void append_base64(std::string& text, std::string_view bytes) {
  constexpr std::string_view kDigits =
      "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
  const auto byte_at = [bytes](std::size_t index) -> std::uint32_t {
    return index < bytes.size() ? static_cast<unsigned char>(bytes[index]) : 0U;
  };
  const std::size_t start = text.size();
  text.resize(start + (bytes.size() + 2) / 3 * 4);
  char* digit = text.data() + start;
  for (std::size_t first = 0; first < bytes.size(); first += 3) {
    const std::uint32_t bits =
        byte_at(first) << 16U | byte_at(first + 1) << 8U | byte_at(first + 2);
    for (const unsigned shift : {18U, 12U, 6U, 0U}) {
      *digit++ = kDigits[bits >> shift & 0x3FU];
    }
  }
  const std::size_t padding = (3 - bytes.size() % 3) % 3;
  text.replace(text.size() - padding, padding, padding, '=');
}

}  // namespace steertwin::reports
