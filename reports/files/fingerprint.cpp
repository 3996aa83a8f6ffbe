#include "reports/files/fingerprint.hpp"

#include <libdeflate.h>

#include <array>
#include <fstream>

namespace steertwin::reports {
namespace {

template <typename Visitor>
void for_each_piece(const std::filesystem::path& path, Visitor visit) {
  std::ifstream file{path, std::ios::binary};
  std::array<char, 65'536> piece;  // NOLINT(cppcoreguidelines-pro-type-member-init): read fills it
  while (file) {
    file.read(piece.data(), piece.size());
    visit(std::string_view{piece.data(), static_cast<std::size_t>(file.gcount())});
  }
}

std::uint64_t fnv_1a_of(const std::filesystem::path& path) {
  std::uint64_t hash = 0xCBF2'9CE4'8422'2325U;
  for_each_piece(path, [&hash](std::string_view bytes) {
    for (const char byte : bytes) {
      hash = (hash ^ static_cast<unsigned char>(byte)) * 0x100'0000'01B3U;
    }
  });
  return hash;
}

}  // namespace

Fingerprint Fingerprint::of_file(const std::filesystem::path& path) {
  Fingerprint fingerprint;
  for_each_piece(path, [&fingerprint](std::string_view bytes) { fingerprint.add(bytes); });
  return fingerprint;
}

void Fingerprint::add(std::string_view bytes) {
  if (bytes.empty()) {
    return;  // the library takes a null pointer for a fresh start
  }
  size_bytes_ += bytes.size();
  crc_ = libdeflate_crc32(crc_, bytes.data(), bytes.size());
}

bool has_fingerprint(const std::filesystem::path& path, std::uint64_t value) {
  return Fingerprint::of_file(path).value() == value || fnv_1a_of(path) == value;
}

}  // namespace steertwin::reports
