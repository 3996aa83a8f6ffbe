#pragma once

#include <cstdint>
#include <initializer_list>
#include <string_view>

#include "bus/signal.hpp"

namespace steertwin::spec {

/// One or more bits of a payload. A signal that the message lacks has none.
struct Flags {
  std::uint64_t mask = 0;

  Flags() = default;
  Flags(const bus::Message& message, std::initializer_list<std::string_view> names);

  [[nodiscard]] bool in(std::uint64_t payload) const { return (payload & mask) != 0; }
};

/// A number in a payload, on its signal's usual scale. One that the message lacks reads as 0.
class Field {
 public:
  Field() = default;
  Field(const bus::Message& message, std::string_view name);

  [[nodiscard]] std::int64_t raw(std::uint64_t payload) const {
    const std::uint64_t pattern = (payload & mask_) >> start_bit_;
    return static_cast<std::int64_t>((pattern ^ sign_bit_) - sign_bit_);
  }
  [[nodiscard]] double in(std::uint64_t payload) const {
    return static_cast<double>(raw(payload)) * step_;
  }

 private:
  std::uint64_t mask_ = 0;
  std::uint64_t sign_bit_ = 0;
  int start_bit_ = 0;
  double step_ = 0;
};

}  // namespace steertwin::spec
