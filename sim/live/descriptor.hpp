#pragma once

#include <unistd.h>

#include <string>
#include <utility>

namespace steertwin::sim::live {

/// Owns a file descriptor.
class Descriptor {
 public:
  explicit Descriptor(int number) : number_{number} {}
  Descriptor(Descriptor&& other) noexcept : number_{std::exchange(other.number_, -1)} {}
  Descriptor& operator=(Descriptor&& other) noexcept {
    std::swap(number_, other.number_);
    return *this;
  }
  ~Descriptor() {
    if (number_ >= 0) {
      close(number_);
    }
  }

  [[nodiscard]] int number() const { return number_; }

 private:
  int number_;
};

// Both throw `InputError` with the cause.

struct Pty {
  Descriptor master;
  /// What a client opens.
  std::string path;
};

/// In raw mode.
[[nodiscard]] Pty open_pty();
[[nodiscard]] Descriptor open_can_socket(const std::string& interface);

}  // namespace steertwin::sim::live
