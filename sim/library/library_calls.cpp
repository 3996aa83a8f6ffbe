#include "sim/library/library_calls.hpp"

#include <fmt/format.h>

namespace steertwin::sim {
namespace {

SharedLibrary::Handle load(const SharedLibrary& library) {
  try {
    return library.load_copy();
  } catch (const InputError& error) {
    throw LibraryError{error.what()};
  }
}

}  // namespace

LibraryCalls::LibraryCalls(const SharedLibrary& library, const char* kind,
                           std::uint32_t abi_version)
    : copy_{load(library)}, kind_{kind} {
  // First, since another version may have other functions.
  std::uint32_t (*version_of_library)() = nullptr;
  require("abi_version", version_of_library);
  if (const std::uint32_t version = guarded(version_of_library); version != abi_version) {
    throw LibraryError{fmt::format("it has ABI version {}, but this release takes version {}",
                                   version, abi_version)};
  }
}

void LibraryCalls::refuse(const std::string& deed) const {
  throw LibraryError{fmt::format("the {} {}", kind_, deed)};
}

std::string LibraryCalls::symbol(const char* name) const {
  return fmt::format("steertwin_{}_{}", kind_, name);
}

void LibraryCalls::refuse_lack_of(const char* name) const {
  throw LibraryError{fmt::format("it lacks the symbol {}; define it as steertwin_{}.h declares it",
                                 symbol(name), kind_)};
}

}  // namespace steertwin::sim
