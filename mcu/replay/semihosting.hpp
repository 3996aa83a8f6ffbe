#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <cstring>

// The host's console and files, through Arm's semihosting calls.
namespace steertwin::mcu {

struct Hex {
  std::uint64_t value = 0;
};

void print_one(const char* text);
void print_one(std::uint32_t number);
void print_one(Hex number);

template <typename... Parts>
void print_line(Parts... parts) {
  (print_one(parts), ...);
  print_one("\n");
}

/// As the `steertwin` program has them.
enum class ExitStatus : std::uint32_t { held, check_failed, bad_input };

[[noreturn]] void exit_with(ExitStatus status);

template <typename... Parts>
[[noreturn]] void fail(ExitStatus status, Parts... parts) {
  print_line("error: ", parts...);
  exit_with(status);
}

/// The file that the image's command line names. It fails the run if that is missing or too short.
class InputFile {
 public:
  InputFile();

  /// `size` is at most a few kilobytes. The bytes last until the next call.
  const std::byte* take(std::size_t size) {
    if (end_ - next_ < size) {
      refill(size);
    }
    next_ += size;
    return &buffer_[next_ - size];
  }

  template <typename Value>
  Value read() {
    Value value;
    std::memcpy(&value, take(sizeof value), sizeof value);
    return value;
  }

 private:
  void refill(std::size_t wanted);

  std::array<char, 1024> path_{};
  std::uintptr_t handle_ = 0;
  std::array<std::byte, 65'536> buffer_{};
  std::size_t next_ = 0;
  std::size_t end_ = 0;
};

}  // namespace steertwin::mcu
