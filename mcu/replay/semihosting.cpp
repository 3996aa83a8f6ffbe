#include "mcu/replay/semihosting.hpp"

namespace steertwin::mcu {

extern "C" std::uintptr_t semihosting_call(std::uint32_t operation, const void* argument);

namespace {

enum class Operation : std::uint32_t {
  open = 0x01,
  write_text = 0x04,
  read = 0x06,
  get_command_line = 0x15,
  exit_extended = 0x20,
};

constexpr std::uintptr_t kFailed = ~std::uintptr_t{0};

template <std::size_t Size>
using Arguments = std::array<std::uintptr_t, Size>;

std::uintptr_t call(Operation operation, const void* argument) {
  return semihosting_call(static_cast<std::uint32_t>(operation), argument);
}

std::uintptr_t address_of(void* data) {
  return reinterpret_cast<std::uintptr_t>(data);
}

void print_digits(std::uint64_t number, unsigned base) {
  if (number >= base) {
    print_digits(number / base, base);
  }
  const std::array<char, 2> digit{"0123456789ABCDEF"[number % base]};
  print_one(digit.data());
}

}  // namespace

void print_one(const char* text) {
  call(Operation::write_text, text);
}

void print_one(std::uint32_t number) {
  print_digits(number, 10);
}

void print_one(Hex number) {
  print_one("0x");
  print_digits(number.value, 16);
}

void exit_with(ExitStatus status) {
  constexpr std::uintptr_t kApplicationExit = 0x2'0026;
  const Arguments<2> arguments{kApplicationExit, static_cast<std::uintptr_t>(status)};
  call(Operation::exit_extended, &arguments);
  __builtin_trap();
}

InputFile::InputFile() {
  // The host overwrites the size with the text's length.
  Arguments<2> line{address_of(path_.data()), path_.size()};
  if (call(Operation::get_command_line, &line) == kFailed) {
    fail(ExitStatus::bad_input, "the recording's path is too long");
  }
  constexpr std::uintptr_t kReadBinary = 1;
  const Arguments<3> file{line[0], kReadBinary, line[1]};
  handle_ = call(Operation::open, &file);
  if (handle_ == kFailed) {
    fail(ExitStatus::bad_input, "cannot open ", path_.data());
  }
}

void InputFile::refill(std::size_t wanted) {
  const std::size_t kept = end_ - next_;
  for (std::size_t index = 0; index < kept; ++index) {
    buffer_[index] = buffer_[next_ + index];
  }
  const Arguments<3> arguments{handle_, address_of(&buffer_[kept]), buffer_.size() - kept};
  const std::uintptr_t unfilled = call(Operation::read, &arguments);
  next_ = 0;
  end_ = buffer_.size() - unfilled;
  if (unfilled == kFailed || end_ < wanted) {
    fail(ExitStatus::bad_input, path_.data(), " is cut short");
  }
}

}  // namespace steertwin::mcu
