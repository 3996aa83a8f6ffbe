#include "spec/evidence/fields.hpp"

#include <algorithm>

namespace steertwin::spec {

Flags::Flags(const bus::Message& message, std::initializer_list<std::string_view> names) {
  for (const bus::Signal& signal : message.signals) {
    if (std::ranges::find(names, signal.name) != names.end()) {
      mask |= signal.bits.mask();
    }
  }
}

Field::Field(const bus::Message& message, std::string_view name) {
  for (const bus::Signal& signal : message.signals) {
    if (signal.name == name) {
      mask_ = signal.bits.mask();
      sign_bit_ = static_cast<std::uint64_t>(-signal.bits.min_raw());
      start_bit_ = signal.bits.start_bit;
      step_ = signal.scale.to_physical(1);
    }
  }
}

}  // namespace steertwin::spec
