#pragma once

#include <span>

#include "firmware_core/blocks/filters.hpp"
#include "firmware_core/kit/bits.hpp"

// The reports that pass the car's own signals on to the host. Each is a table.
namespace steertwin::firmware {

struct Field {
  enum class Kind : std::uint8_t {
    /// Saturates at what its bits can hold.
    plain,
    /// Saturates short of a code that later drivers take for "unknown".
    guarded,
    /// Likewise, and is sent as that code while the car's network is missing.
    unknowable,
    /// Also leaves free the code above that one, for "invalid".
    unknowable_or_invalid,
    /// A count, of which only the low bits are sent.
    wrapping,
  };

  CarSignal signal{};
  std::uint8_t start = 0;
  std::uint8_t length = 1;
  bool is_signed = false;
  Kind kind = Kind::plain;
  float counts_per_unit = 1.0F;
  /// The value of raw 0.
  float offset = 0.0F;

  // The rest follows from the above, and is worked out while compiling.
  float highest = highest_counts();
  float lowest = is_signed || kind == Kind::wrapping ? -highest : 0.0F;

  [[nodiscard]] constexpr float highest_counts() const {
    constexpr float kBeyondAnyField = 1e6F;
    if (kind == Kind::wrapping) {
      return kBeyondAnyField;
    }
    const int spare_codes =
        (kind == Kind::plain ? 0 : 1) + (kind == Kind::unknowable_or_invalid ? 1 : 0);
    return static_cast<float>(is_signed ? (1 << (length - 1)) - 1
                                        : (1 << length) - 1 - spare_codes);
  }

  /// Inline, so that all but the signal's value is folded while compiling.
  [[nodiscard, gnu::always_inline]] std::uint64_t encode(const VehicleData& vehicle,
                                                         bool missing) const {
    if (length == 1) {
      return put_flag(vehicle[signal] != 0.0F, start);
    }
    const bool unknown =
        missing && (kind == Kind::unknowable || kind == Kind::unknowable_or_invalid);
    const float counts =
        unknown ? highest + 1.0F
                : std::clamp((vehicle[signal] - offset) * counts_per_unit, lowest, highest);
    return put_bits(round_to_int(counts), start, length);
  }
};

struct Layout {
  std::uint32_t id = 0;
  std::uint8_t dlc = 0;
  std::uint16_t period_ms = 0;
  /// Chosen so that few reports fall due in one tick.
  std::uint16_t phase_ticks = 0;
  std::span<const Field> fields{};
  /// All of the fields. `missing` says that the car's network is.
  std::uint64_t (*encode)(const VehicleData& vehicle, bool missing) = nullptr;
};

inline constexpr std::uint32_t kMiscReportId = 0x069;
inline constexpr std::uint32_t kFuelLevelId = 0x072;
inline constexpr std::uint32_t kDriverAssistId = 0x079;
/// Every period is a multiple of this.
inline constexpr std::uint32_t kBasePeriodMs = 10;
inline constexpr std::size_t kMaxLayouts = 11;

enum class Make : std::uint8_t { fca, ford };

[[nodiscard]] std::span<const Layout> layouts_of(Make make);

}  // namespace steertwin::firmware
