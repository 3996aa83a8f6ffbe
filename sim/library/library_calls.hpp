#pragma once

#include <array>
#include <cstdint>
#include <string>

#include "sim/input/input_error.hpp"
#include "sim/input/names.hpp"
#include "sim/library/shared_library.hpp"

namespace steertwin::sim {

/// A user's library refused something, or broke the rules of its header. That ends one run.
class LibraryError : public InputError {
 public:
  using InputError::InputError;
};

/// The headers promise zeros after each struct, for a library that knows a longer one.
template <typename Struct>
struct Padded {
  Struct value{};
  std::array<std::byte, 4096 - sizeof(Struct)> zeros{};
};

/// One loaded copy of a library that is built against steertwin_KIND.h. It throws `LibraryError`.
class LibraryCalls {
 public:
  /// `kind` must be a literal.
  LibraryCalls(const SharedLibrary& library, const char* kind, std::uint32_t abi_version);

  /// An exception of the library's must be gone before the library is unloaded.
  template <typename Function, typename... Arguments>
  auto guarded(Function* function, Arguments... arguments) const {
    try {
      return function(arguments...);
    } catch (const std::exception& error) {
      refuse("threw an exception: " + in_quotes(error.what()));
    } catch (...) {
      refuse("threw an exception");
    }
  }

  /// Throws "the KIND `deed`".
  [[noreturn]] void refuse(const std::string& deed) const;

  /// `name` is what follows steertwin_KIND_.
  template <typename Function>
  void find(const char* name, Function*& function) const {
    function = reinterpret_cast<Function*>(SharedLibrary::find(copy_, symbol(name).c_str()));
  }
  template <typename Function>
  void require(const char* name, Function*& function) const {
    find(name, function);
    if (function == nullptr) {
      refuse_lack_of(name);
    }
  }

 private:
  [[nodiscard]] std::string symbol(const char* name) const;
  [[noreturn]] void refuse_lack_of(const char* name) const;

  SharedLibrary::Handle copy_;
  const char* kind_;
};

}  // namespace steertwin::sim
