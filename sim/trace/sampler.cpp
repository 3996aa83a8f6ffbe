#include "sim/trace/sampler.hpp"

#include <utility>

namespace steertwin::sim {

Sampler::Sampler(ChangeSink& sink, bus::Platform platform) : sink_{&sink} {
  const std::span<const SignalInfo> signals = signals_of(platform);
  for (std::size_t index = kFirstPlantSignal + kPlantSignals; index < signals.size(); ++index) {
    const SignalInfo& info = signals[index];
    if (const auto* read = std::get_if<SignalInfo::TrueValue>(&info.origin)) {
      auto& others = info.changes == kModuleChanged ? of_module_ : of_plant_;
      auto& group = info.name.starts_with("bus.") ? of_errors_ : others;
      group.push_back({.signal = index, .origin = *read});
    } else if (const auto* input = std::get_if<Input>(&info.origin)) {
      inputs_.push_back({.signal = index, .origin = *input});
    }
  }
}

void Sampler::observe(const Rig& rig, Changes changes) {
  const Time now = rig.now();
  if ((changes & kPlantChanged) != 0) {
    sink_->on_plant(now, read_plant(rig));
    read(of_plant_, rig);
    if (std::exchange(errors_version_, rig.bus().errors_version()) != rig.bus().errors_version()) {
      read(of_errors_, rig);
    }
    observe_inputs(rig.car().inputs(), now);
  }
  if ((changes & kModuleChanged) != 0) {
    read(of_module_, rig);
  }
  if ((changes & kFrameEnded) != 0) {
    sink_->on_frame({.time = now, .frame = rig.last_frame()});
  }
  if (now >= next_busy_) {
    sink_->on_bus_busy(now, rig.bus().statistics().busy);
    next_busy_ += std::chrono::milliseconds{100};
  }
}

void Sampler::read(Group& group, const Rig& rig) {
  for (auto& watched : group) {
    update(watched, watched.origin(rig), rig.now());
  }
}

template <typename Origin>
void Sampler::update(Watched<Origin>& watched, double value, Time now) {
  if (value != watched.value) {
    watched.value = value;
    sink_->on_change(now, watched.signal, value);
  }
}

void Sampler::observe_inputs(const InputBank& inputs, Time now) {
  if (inputs.version() != inputs_version_) {
    inputs_version_ = inputs.version();
    for (auto& watched : inputs_) {
      update(watched, inputs[watched.origin], now);
    }
  }
}

}  // namespace steertwin::sim
