#pragma once

#include <cstdint>
#include <optional>
#include <string_view>
#include <utility>
#include <vector>

#include "bus/module.hpp"
#include "bus/time.hpp"

namespace steertwin::bus {

/// A little-endian field of a payload, at most 32 bits long.
struct BitField {
  int start_bit = 0;
  int length = 1;
  bool is_signed = false;
  /// Its 32 bits are an IEEE number, which no scale applies to.
  bool is_float = false;

  [[nodiscard]] constexpr std::uint64_t mask() const {
    return ((std::uint64_t{1} << length) - 1) << start_bit;
  }
  [[nodiscard]] constexpr std::int64_t min_raw() const {
    return is_signed ? -(std::int64_t{1} << (length - 1)) : 0;
  }
  [[nodiscard]] constexpr std::int64_t max_raw() const {
    return min_raw() + (std::int64_t{1} << length) - 1;
  }
  /// The length of the shortest frame that holds the field.
  [[nodiscard]] constexpr int bytes_needed() const { return (start_bit + length + 7) / 8; }

  [[nodiscard]] constexpr std::int64_t read(std::uint64_t payload) const {
    const std::uint64_t highest_first = payload << (64 - start_bit - length);
    return is_signed ? static_cast<std::int64_t>(highest_first) >> (64 - length)
                     : static_cast<std::int64_t>(highest_first >> (64 - length));
  }
  [[nodiscard]] constexpr bool is_set(std::uint64_t payload) const {
    return (payload & mask()) != 0;
  }
  constexpr void write(std::uint64_t& payload, std::int64_t raw) const {
    payload = (payload & ~mask()) | (static_cast<std::uint64_t>(raw) << start_bit & mask());
  }
};

/// `counts` raw steps make `units`. As a fraction, so that 300 steps of 0.1 read as exactly 30.
struct Scale {
  double units = 1;
  double counts = 1;
  std::string_view unit{};
  double offset = 0;

  [[nodiscard]] constexpr double to_physical(std::int64_t raw) const {
    return (static_cast<double>(raw) * units + offset * counts) / counts;
  }
  /// To the nearest step. `physical` must be finite and within reach of the field.
  [[nodiscard]] std::int64_t to_raw(double physical) const;
};

struct Signal {
  /// Another scale, in force while the signal's selector has the value `when`.
  struct Variant {
    std::int64_t when = 0;
    Scale scale{};
  };
  struct Label {
    std::int64_t raw = 0;
    std::string_view name{};
  };

  std::string_view name{};
  BitField bits{};
  Scale scale{};
  BitField selector{};
  std::vector<Variant> variants{};
  std::vector<Label> labels{};
  std::optional<std::int64_t> unknown_raw{};
  /// The value that receivers take raw 0 to stand for. `decode` still gives 0.
  std::optional<double> zero_means{};
  std::string_view description{};
  /// A second code that stands for no value.
  std::optional<std::int64_t> invalid_raw{};
  /// In a multiplexed message, it is present only in frames of this page.
  std::optional<std::int64_t> page{};
  /// Another name that it goes by.
  std::string_view alias{};
  /// A code that later vendor drivers read as unknown. It decodes as an ordinary value, but a
  /// module must stop one step short of it.
  std::optional<std::int64_t> later_unknown_raw{};
  /// What a host sends if it is given no value.
  double preset = 0;

  /// The least and the greatest value that its bits can hold, on one of its scales.
  [[nodiscard]] std::pair<double, double> extremes(const Scale& on_scale) const;
  [[nodiscard]] const Scale& scale_in(std::uint64_t payload) const;
  /// The physical value, or NaN for the "unknown" code.
  [[nodiscard]] double decode(std::uint64_t payload) const;
  /// Saturates at what the bits can hold. Encode the selector first.
  void encode(std::uint64_t& payload, double physical) const;
};

enum class Sender {
  host,
  module,
  /// The host stands in for the modules that are not simulated.
  module_or_host,
  /// It republishes the car's own frames.
  gateway,
};

/// A message with an 11-bit id.
struct Message {
  std::string_view name{};
  std::uint32_t id = 0;
  int dlc = 0;
  /// Zero if it is sent only on an event.
  Time period{};
  Sender sender = Sender::host;
  std::vector<Signal> signals{};
  /// The module that sends it, or that it is for.
  Module module = Module::steering;
  /// Also sent at once when its content changes.
  bool on_event = false;
  /// The field that numbers the pages of a multiplexed message.
  std::optional<BitField> multiplexer{};
  /// Every module sends it, and names itself in this field.
  std::optional<BitField> module_code{};

  [[nodiscard]] bool host_may_send() const {
    return sender == Sender::host || sender == Sender::module_or_host;
  }
  /// The module that sent this payload, or none if its code is one that no module here stands for.
  [[nodiscard]] std::optional<Module> module_in(std::uint64_t payload) const;

  /// Throws `std::out_of_range` if there is none. For set-up, not for the stepping path.
  [[nodiscard]] const Signal& signal(std::string_view signal_name) const;
};

}  // namespace steertwin::bus
