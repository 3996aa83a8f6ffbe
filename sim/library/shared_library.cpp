#include "sim/library/shared_library.hpp"

#include <dlfcn.h>
#include <elf.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <cfenv>
#include <cstring>
#include <filesystem>
#include <fstream>

#include "sim/input/system_error.hpp"

namespace steertwin::sim {
namespace {

std::string read_image(const std::string& path) {
  struct stat status {};
  if (stat(path.c_str(), &status) != 0) {
    refuse_with_errno("cannot read it");
  }
  if (!S_ISREG(status.st_mode)) {
    throw InputError{"it is not a file"};
  }
  constexpr off_t kMaxBytes = off_t{1} << 30;
  if (status.st_size > kMaxBytes) {
    throw InputError{"the file is larger than the limit of 1 GiB"};
  }
  std::string image(static_cast<std::size_t>(status.st_size), '\0');
  if (!std::ifstream{path, std::ios::binary}.read(image.data(), status.st_size)) {
    refuse_with_errno("cannot read it");
  }
  return image;
}

std::string_view part_of(std::string_view image, std::size_t offset, std::size_t size) {
  if (offset > image.size() || size > image.size() - offset) {
    throw InputError{"the library is cut short or damaged"};
  }
  return image.substr(offset, size);
}

template <typename Record>
Record record_at(std::string_view image, std::size_t offset) {
  Record record{};
  std::memcpy(&record, part_of(image, offset, sizeof record).data(), sizeof record);
  return record;
}

/// Of the host's ELF header, which the linker supplies.
extern "C" const Elf64_Ehdr __ehdr_start;  // NOLINT: the name is the linker's

Elf64_Ehdr header_of(std::string_view image) {
  if (!image.starts_with(ELFMAG)) {
    throw InputError{"it is not a shared library; build one with -shared -fPIC"};
  }
  const auto header = record_at<Elf64_Ehdr>(image, 0);
  if (header.e_ident[EI_CLASS] != ELFCLASS64 || header.e_machine != __ehdr_start.e_machine) {
    throw InputError{"it was built for another processor; build it with this machine's compiler"};
  }
  if (header.e_type != ET_DYN) {
    throw InputError{"it is not a shared library; build one with -shared -fPIC"};
  }
  return header;
}

struct DynamicSymbols {
  Elf64_Shdr table;
  Elf64_Shdr strings;
};

DynamicSymbols dynamic_symbols_of(std::string_view image) {
  const Elf64_Ehdr header = header_of(image);
  const auto section = [&](std::size_t index) {
    return record_at<Elf64_Shdr>(image, header.e_shoff + index * sizeof(Elf64_Shdr));
  };
  for (std::size_t index = 0; index < header.e_shnum; ++index) {
    if (const Elf64_Shdr table = section(index); table.sh_type == SHT_DYNSYM) {
      return {.table = table, .strings = section(table.sh_link)};
    }
  }
  throw InputError{"it has no section of dynamic symbols; do not strip its section headers"};
}

/// Left alone, a global named like one of libc's, such as `index`, would be libc's. And a "unique"
/// symbol, such as a static local of an inline function, would be shared by all copies, and
/// keep one loaded for good. RTLD_DEEPBIND cures only the first, and AddressSanitizer refuses it.
void bind_to_own_symbols(std::string& image, const Elf64_Shdr& table) {
  for (std::size_t index = 0; index < table.sh_size / sizeof(Elf64_Sym); ++index) {
    const std::size_t offset = table.sh_offset + index * sizeof(Elf64_Sym);
    auto symbol = record_at<Elf64_Sym>(image, offset);
    if (symbol.st_shndx == SHN_UNDEF || ELF64_ST_VISIBILITY(symbol.st_other) != STV_DEFAULT) {
      continue;
    }
    symbol.st_other |= STV_PROTECTED;
    if (ELF64_ST_BIND(symbol.st_info) == STB_GNU_UNIQUE) {
      symbol.st_info = ELF64_ST_INFO(STB_GLOBAL, ELF64_ST_TYPE(symbol.st_info));
    }
    std::memcpy(&image[offset], &symbol, sizeof symbol);
  }
}

void* open_library(const std::string& path) {
  // A library that was linked with -ffast-math changes the thread's arithmetic as it loads.
  std::fenv_t arithmetic{};
  std::fegetenv(&arithmetic);
  void* const library = dlopen(path.c_str(), RTLD_NOW | RTLD_LOCAL);
  std::fesetenv(&arithmetic);
  if (library == nullptr) {
    std::string_view cause = dlerror();  // NOLINT(concurrency-mt-unsafe): glibc's is per thread
    const std::string prefix = path + ": ";
    cause.remove_prefix(cause.starts_with(prefix) ? prefix.size() : 0);
    throw InputError{"cannot load it: " + std::string{cause}};
  }
  return library;
}

class MemoryFile {
 public:
  MemoryFile() : descriptor_{memfd_create("steertwin-library", MFD_CLOEXEC)} {
    if (descriptor_ < 0) {
      refuse_with_errno("cannot copy it");
    }
  }
  MemoryFile(const MemoryFile&) = delete;
  MemoryFile& operator=(const MemoryFile&) = delete;
  ~MemoryFile() { close(descriptor_); }

  void append(std::string_view bytes) const {
    while (!bytes.empty()) {
      const ssize_t written = write(descriptor_, bytes.data(), bytes.size());
      if (written < 0) {
        refuse_with_errno("cannot copy it");
      }
      bytes.remove_prefix(static_cast<std::size_t>(written));
    }
  }

  /// `dlopen` knows a library by its path, and one that cannot be unloaded outlives its descriptor,
  /// whose number is then reused. So the path spells the file's inode, in steps that lead nowhere.
  [[nodiscard]] std::string unique_path() const {
    struct stat status {};
    std::error_code error;
    // A debugger would take "self" for itself.
    std::string path = std::filesystem::canonical("/proc/self/fd", error).string();
    if (error || fstat(descriptor_, &status) != 0) {
      throw InputError{"cannot load a copy of it without /proc"};
    }
    for (ino_t bits = status.st_ino; bits != 0; bits /= 2) {
      path += bits % 2 == 0 ? "/" : "/.";
    }
    return path + "/" + std::to_string(descriptor_);
  }

 private:
  int descriptor_;
};

}  // namespace

SharedLibrary::SharedLibrary(const std::string& path) : image_{read_image(path)} {
  const auto [table, strings] = dynamic_symbols_of(image_);
  bind_to_own_symbols(image_, table);

  // A copy's $ORIGIN is not the file's folder, but it finds by name what is loaded already.
  const std::string_view names = part_of(image_, strings.sh_offset, strings.sh_size);
  if (names.find("$ORIGIN") != std::string_view::npos ||
      names.find("${ORIGIN}") != std::string_view::npos) {
    original_ = Handle{open_library(std::filesystem::canonical(path).string()), dlclose};
  }
}

SharedLibrary::Handle SharedLibrary::load_copy() const {
  const auto file = std::make_shared<const MemoryFile>();
  file->append(image_);
  // The file stays open while the copy is loaded, for debuggers to read.
  return {open_library(file->unique_path()), [file](void* library) { dlclose(library); }};
}

void* SharedLibrary::find(const Handle& copy, const char* symbol) {
  return dlsym(copy.get(), symbol);
}

}  // namespace steertwin::sim
