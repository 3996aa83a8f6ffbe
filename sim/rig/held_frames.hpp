#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "bus/frame.hpp"
#include "bus/signal.hpp"

namespace steertwin::sim {

/// A set of the things that changed at one instant, so that readers can skip the rest.
using Changes = std::uint64_t;
inline constexpr Changes kPlantChanged = 1;
inline constexpr Changes kModuleChanged = 2;
inline constexpr Changes kFrameEnded = 4;
inline constexpr Changes kDiverged = 8;
inline constexpr Changes kAllChanged = ~Changes{0};

constexpr Changes message_changed(std::size_t message) {
  return Changes{16} << message;
}

/// The last bytes seen of each message, kept apart by sender and page where it has several.
/// They are decoded only when someone reads a signal.
class HeldFrames {
 public:
  struct Held {
    /// A short frame leaves the bytes past its end as they were.
    std::uint64_t payload = 0;
    int bytes = 0;

    bool operator==(const Held&) const = default;
  };

  explicit HeldFrames(std::span<const bus::Message> messages);

  /// The same for all holders of the same messages.
  [[nodiscard]] std::size_t slot_of(std::size_t message, bus::Module sender,
                                    std::optional<std::int64_t> page) const;
  [[nodiscard]] const Held& operator[](std::size_t slot) const { return held_[slot]; }

  /// Empty before the first frame that carries it, and NaN for an "unknown" code.
  [[nodiscard]] std::optional<double> read(std::size_t slot, const bus::Signal& signal) const {
    const Held& held = held_[slot];
    return held.bytes < signal.bits.bytes_needed() ? std::nullopt
                                                   : std::optional{signal.decode(held.payload)};
  }

  /// The message that this frame is, or null.
  [[nodiscard]] const bus::Message* message_of(const bus::Frame& frame) const {
    const bool known = !frame.extended && !frame.remote && index_by_id_[frame.id] != kForeign;
    return known ? &messages_[index_by_id_[frame.id]] : nullptr;
  }

  /// Takes a frame that is of some message.
  Changes observe(const bus::Frame& frame) {
    const std::size_t index = index_by_id_[frame.id];
    if (const std::size_t slot = only_slots_[index]; slot != kSeveralSlots) {
      hold(slot, frame);
    } else {
      hold_shared(index, frame);
    }
    return message_changed(index);
  }

 private:
  static constexpr std::uint8_t kForeign = 0xFF;
  static constexpr std::uint8_t kSeveralSlots = 0xFF;

  /// Each sender has one slot for the latest frame of any page, and then one for each page.
  struct Layout {
    std::size_t first_slot = 0;
    std::vector<std::int64_t> pages{};
  };

  [[gnu::always_inline]] void hold(std::size_t slot, const bus::Frame& frame) {
    Held& held = held_[slot];
    const int bytes = frame.size();
    if (bytes >= held.bytes) [[likely]] {
      held = {.payload = frame.payload, .bytes = bytes};
    } else {
      held.payload = (held.payload & ~bus::payload_mask(bytes)) | frame.payload;
    }
  }
  [[gnu::noinline]] void hold_shared(std::size_t index, const bus::Frame& frame);

  std::span<const bus::Message> messages_;
  std::vector<Layout> layouts_;
  std::vector<Held> held_;
  /// By message. Most have one slot, and are held without a look at their layout.
  std::array<std::uint8_t, 32> only_slots_{};
  std::array<std::uint8_t, bus::kMaxStandardId + 1> index_by_id_{};
};

}  // namespace steertwin::sim
