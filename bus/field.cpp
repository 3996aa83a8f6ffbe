#include "bus/field.hpp"

#include <utility>

namespace steertwin::bus {

Field::Field(std::string_view name, BitField bits, Scale scale, std::string_view description)
    : signal_{.name = name, .bits = bits, .scale = scale, .description = description} {}

Field& Field::scaled_by(const Signal& selector, std::vector<Signal::Variant> variants) {
  signal_.selector = selector.bits;
  signal_.variants = std::move(variants);
  return *this;
}

Field& Field::labels(std::vector<Signal::Label> labels) {
  signal_.labels = std::move(labels);
  return *this;
}

Field& Field::may_be_unknown() {
  signal_.unknown_raw = extreme_raw();
  return *this;
}

Field& Field::may_be_unknown(Platform platform) {
  if (platform == Platform::ford_u6) {
    return may_be_unknown();
  }
  signal_.later_unknown_raw = extreme_raw();
  return *this;
}

Field& Field::codes(std::int64_t unknown_raw, std::int64_t invalid_raw) {
  signal_.unknown_raw = unknown_raw;
  signal_.invalid_raw = invalid_raw;
  return *this;
}

Field& Field::zero_means(double physical) {
  signal_.zero_means = physical;
  return *this;
}

Field& Field::preset(double physical) {
  signal_.preset = physical;
  return *this;
}

Field& Field::page(std::int64_t number) {
  signal_.page = number;
  return *this;
}

Field& Field::alias(std::string_view name) {
  signal_.alias = name;
  return *this;
}

std::int64_t Field::extreme_raw() const {
  return signal_.bits.is_signed ? signal_.bits.min_raw() : signal_.bits.max_raw();
}

Field flag(std::string_view name, int bit, std::string_view description) {
  return integer(name, bit, 1, description);
}

Field integer(std::string_view name, int start_bit, int length, std::string_view description) {
  return unsigned_value(name, start_bit, length, Scale{}, description);
}

Field unsigned_value(std::string_view name, int start_bit, int length, Scale scale,
                     std::string_view description) {
  return {name, {.start_bit = start_bit, .length = length}, scale, description};
}

Field signed_value(std::string_view name, int start_bit, int length, Scale scale,
                   std::string_view description) {
  return {name, {.start_bit = start_bit, .length = length, .is_signed = true}, scale, description};
}

Field float_value(std::string_view name, int start_bit, std::string_view description) {
  return {name, {.start_bit = start_bit, .length = 32, .is_float = true}, {}, description};
}

Message command(std::string_view name, std::uint32_t id, int dlc, Time period,
                std::vector<Signal> signals, Module module) {
  return {.name = name,
          .id = id,
          .dlc = dlc,
          .period = period,
          .sender = Sender::host,
          .signals = std::move(signals),
          .module = module};
}

Message report(std::string_view name, std::uint32_t id, int dlc, Time period,
               std::vector<Signal> signals, Module module) {
  Message message = command(name, id, dlc, period, std::move(signals), module);
  message.sender = Sender::module;
  return message;
}

void add(Message& message, const std::vector<Signal>& signals) {
  message.signals.insert(message.signals.end(), signals.begin(), signals.end());
}

}  // namespace steertwin::bus
