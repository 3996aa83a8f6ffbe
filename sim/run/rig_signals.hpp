#pragma once

#include "sim/catalog/signals.hpp"
#include "sim/expect/signal_source.hpp"

namespace steertwin::sim {

class RigSignals final : public SignalSource {
 public:
  RigSignals(const Rig& rig, bus::Platform platform) : rig_{&rig}, signals_{signals_of(platform)} {}

  [[nodiscard]] std::optional<double> value(std::size_t signal) const override {
    return signals_[signal].read(*rig_);
  }
  [[nodiscard]] std::string_view name(std::size_t signal) const override {
    return signals_[signal].name;
  }
  [[nodiscard]] std::string_view unit(std::size_t signal) const override {
    return signals_[signal].present_unit(*rig_);
  }
  [[nodiscard]] Changes changes(std::size_t signal) const override {
    return signals_[signal].changes;
  }

 private:
  const Rig* rig_;
  std::span<const SignalInfo> signals_;
};

}  // namespace steertwin::sim
