#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

#include "bus/platform.hpp"

namespace steertwin::bus {

/// Builds a signal in one expression, so that a table reads as a line or two for each.
class Field {
 public:
  Field(std::string_view name, BitField bits, Scale scale, std::string_view description);

  /// Lists only the selector's values under which the scale is not the usual one.
  Field& scaled_by(const Signal& selector, std::vector<Signal::Variant> variants);
  Field& labels(std::vector<Signal::Label> labels);
  /// The "unknown" code is the lowest value of a signed field and the highest of an unsigned one.
  Field& may_be_unknown();
  /// The same code, which the Aviator's datasheet has and the Jeep gained only in later drivers.
  Field& may_be_unknown(Platform platform);
  Field& codes(std::int64_t unknown_raw, std::int64_t invalid_raw);
  Field& zero_means(double physical);
  Field& preset(double physical);
  Field& page(std::int64_t number);
  Field& alias(std::string_view name);

  /// Implicit, so that fields can stand in a list of signals.
  operator Signal() const { return signal_; }  // NOLINT(misc-explicit-constructor)

 private:
  [[nodiscard]] std::int64_t extreme_raw() const;

  Signal signal_;
};

[[nodiscard]] Field flag(std::string_view name, int bit, std::string_view description);
[[nodiscard]] Field integer(std::string_view name, int start_bit, int length,
                            std::string_view description);
[[nodiscard]] Field unsigned_value(std::string_view name, int start_bit, int length, Scale scale,
                                   std::string_view description);
[[nodiscard]] Field signed_value(std::string_view name, int start_bit, int length, Scale scale,
                                 std::string_view description);
[[nodiscard]] Field float_value(std::string_view name, int start_bit, std::string_view description);

/// A message from the host to a module.
[[nodiscard]] Message command(std::string_view name, std::uint32_t id, int dlc, Time period,
                              std::vector<Signal> signals, Module module = Module::steering);
/// A message from a module to the host.
[[nodiscard]] Message report(std::string_view name, std::uint32_t id, int dlc, Time period,
                             std::vector<Signal> signals, Module module = Module::steering);

void add(Message& message, const std::vector<Signal>& signals);

}  // namespace steertwin::bus
