#pragma once

#include <filesystem>
#include <string>
#include <string_view>

namespace steertwin::reports {

/// A file that takes its place only once it is whole. Until then it is a hidden draft beside it,
/// which a signal that ends the process removes. A process may have one at a time.
/// All of it throws `std::runtime_error` with the name and the cause.
class ReplacingFile {
 public:
  explicit ReplacingFile(std::string name);
  ReplacingFile(const ReplacingFile&) = delete;
  ReplacingFile& operator=(const ReplacingFile&) = delete;
  ~ReplacingFile();

  void write(std::string_view bytes);
  void commit();

 private:
  void check(bool succeeded) const;
  [[noreturn]] void fail(const std::string& cause) const;

  std::string name_;
  std::filesystem::path path_;
  std::filesystem::path draft_;
  int descriptor_ = -1;
};

}  // namespace steertwin::reports
