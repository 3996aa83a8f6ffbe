#pragma once

#include "bus/link/link_protocol.hpp"

namespace steertwin::bus {

/// The LAWICEL commands of a serial CAN adapter, at 500 kbit/s and without time stamps.
class Slcan final : public LinkProtocol {
 public:
  std::string_view greet() override;
  void take(std::string_view bytes, Intake& intake) override;
  [[nodiscard]] Phase phase() const override {
    return mode_ == Mode::closed ? Phase::closed : Phase::open;
  }
  void append(std::string& bytes, const TimedFrame& timed) const override;

 private:
  enum class Mode { closed, listening, active };

  /// Returns whether it made sense.
  bool obey(std::string_view line, Intake& intake);

  std::string line_;
  Mode mode_ = Mode::closed;
};

}  // namespace steertwin::bus
