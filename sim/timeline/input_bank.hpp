#pragma once

#include <array>
#include <bitset>

#include "sim/timeline/action.hpp"

namespace steertwin::sim {

/// The present value of every input.
class InputBank {
 public:
  explicit InputBank(bus::Platform platform);

  void set(const action::SetInput& action, Time now);

  /// Moves on the inputs that follow a waveform.
  void update(Time now) {
    if (moving_end_ > 0) {
      update_moving(now);
    }
  }

  [[nodiscard]] double operator[](Input input) const {
    return values_[static_cast<std::size_t>(input)];
  }

  /// Goes up whenever a value may have changed.
  [[nodiscard]] std::uint64_t version() const { return version_; }

 private:
  [[gnu::noinline]] void update_moving(Time now);
  void evaluate(std::size_t index, Time now);

  std::array<Source, kInputCount> sources_;
  std::array<double, kInputCount> values_{};
  std::bitset<kInputCount> moving_;
  /// None moves from here on. Those that often do come first.
  std::size_t moving_end_ = 0;
  std::uint64_t version_ = 0;
};

}  // namespace steertwin::sim
