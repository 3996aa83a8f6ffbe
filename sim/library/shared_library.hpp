#pragma once

#include <memory>
#include <string>

namespace steertwin::sim {

/// A shared library that can be loaded many times over, each time with globals of its own.
/// Its dependencies are loaded as usual, and so are shared. Errors do not name the file.
class SharedLibrary {
 public:
  /// What `dlopen` gave. The library stays loaded while one is held.
  using Handle = std::shared_ptr<void>;

  /// Reads the file, so that a rebuild cannot change it between runs. `path` is not searched for.
  /// Throws `InputError`.
  explicit SharedLibrary(const std::string& path);

  /// Any thread may call it. Throws `InputError`.
  [[nodiscard]] Handle load_copy() const;

  /// Null if the copy has no such symbol.
  [[nodiscard]] static void* find(const Handle& copy, const char* symbol);

 private:
  /// The file's bytes, changed so that a copy uses nothing of any other.
  std::string image_;
  /// Holds the dependencies that only the file in its own folder can find.
  Handle original_;
};

}  // namespace steertwin::sim
