#pragma once

#include <cstdint>
#include <filesystem>
#include <string_view>

namespace steertwin::reports {

/// Tells whether a file is still as it was written. It is never zero.
class Fingerprint {
 public:
  /// Of what the file holds now, which is nothing if it cannot be read.
  [[nodiscard]] static Fingerprint of_file(const std::filesystem::path& path);

  void add(std::string_view bytes);
  [[nodiscard]] std::uint64_t value() const { return (size_bytes_ << 1U | 1U) << 32U | crc_; }

 private:
  std::uint64_t size_bytes_ = 0;
  std::uint32_t crc_ = 0;
};

/// Also for a fingerprint in the form that earlier releases have stored.
[[nodiscard]] bool has_fingerprint(const std::filesystem::path& path, std::uint64_t value);

}  // namespace steertwin::reports
