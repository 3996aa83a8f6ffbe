#include "bus/signal.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <limits>
#include <stdexcept>
#include <string>

namespace steertwin::bus {

std::int64_t Scale::to_raw(double physical) const {
  return std::llround((physical - offset) * counts / units);
}

std::pair<double, double> Signal::extremes(const Scale& on_scale) const {
  if (bits.is_float) {
    return {std::numeric_limits<float>::lowest(), std::numeric_limits<float>::max()};
  }
  return {on_scale.to_physical(bits.min_raw()), on_scale.to_physical(bits.max_raw())};
}

const Scale& Signal::scale_in(std::uint64_t payload) const {
  for (const Variant& variant : variants) {
    if (selector.read(payload) == variant.when) {
      return variant.scale;
    }
  }
  return scale;
}

double Signal::decode(std::uint64_t payload) const {
  const std::int64_t raw = bits.read(payload);
  if (bits.is_float) {
    const auto [lowest, highest] = extremes(scale);
    return std::clamp<double>(std::bit_cast<float>(static_cast<std::uint32_t>(raw)), lowest,
                              highest);
  }
  if (raw == unknown_raw || raw == invalid_raw) {
    return std::numeric_limits<double>::quiet_NaN();
  }
  return scale_in(payload).to_physical(raw);
}

void Signal::encode(std::uint64_t& payload, double physical) const {
  const Scale& active = scale_in(payload);
  const auto [lowest, highest] = extremes(active);
  const double value = std::clamp(physical, lowest, highest);
  bits.write(payload, bits.is_float ? std::bit_cast<std::uint32_t>(static_cast<float>(value))
                                    : active.to_raw(value));
}

std::optional<Module> Message::module_in(std::uint64_t payload) const {
  if (!module_code) {
    return module;
  }
  switch (module_code->read(payload)) {
    case 0:  // from before the field was filled in
    case 3:
      return Module::steering;
    case 2:
      return Module::throttle;
    case 4:
      return Module::shifter;
    case 5:
      return Module::brake;
    default:
      return std::nullopt;
  }
}

const Signal& Message::signal(std::string_view signal_name) const {
  const auto found = std::ranges::find(signals, signal_name, &Signal::name);
  if (found == signals.end()) {
    throw std::out_of_range{std::string{name} + " has no signal " + std::string{signal_name}};
  }
  return *found;
}

}  // namespace steertwin::bus
