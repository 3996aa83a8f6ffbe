#pragma once

#include <optional>
#include <span>

#include "bus/link/link_protocol.hpp"

namespace steertwin::bus {

/// The raw mode of socketcand, as python-can and SavvyCAN speak it. Any bus name opens the one bus.
class Socketcand final : public LinkProtocol {
 public:
  std::string_view greet() override;
  void take(std::string_view bytes, Intake& intake) override;
  [[nodiscard]] Phase phase() const override { return phase_; }
  void append(std::string& bytes, const TimedFrame& timed) const override;

 private:
  /// Returns whether it made sense.
  bool obey(std::span<const std::string_view> words, Intake& intake);

  /// What has come since a "<".
  std::optional<std::string> message_;
  /// There has been text outside a message, and it has been counted.
  bool astray_ = false;
  bool bus_opened_ = false;
  Phase phase_ = Phase::closed;
};

}  // namespace steertwin::bus
