#include "sim/timeline/input_bank.hpp"

#include <algorithm>

namespace steertwin::sim {

InputBank::InputBank(bus::Platform platform) {
  for (const InputInfo& info : inputs_of(platform)) {
    set({.input = info.input, .waveform = waveform::Constant{info.default_value}}, Time::zero());
  }
}

void InputBank::set(const action::SetInput& action, Time now) {
  const auto index = static_cast<std::size_t>(action.input);
  sources_[index].start(action.waveform, now);
  evaluate(index, now);
}

void InputBank::update_moving(Time now) {
  for (std::size_t index = 0; index < moving_end_; ++index) {
    if (moving_[index]) {
      evaluate(index, now);
    }
  }
}

void InputBank::evaluate(std::size_t index, Time now) {
  values_[index] = sources_[index].value_at(now);
  moving_[index] = sources_[index].moving_after(now);
  moving_end_ = moving_.any() ? std::max(moving_end_, index + 1) : 0;
  ++version_;
}

}  // namespace steertwin::sim
