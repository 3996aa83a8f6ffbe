#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <utility>

#include "bus/time.hpp"

namespace steertwin::sim {

using bus::kNever;
using bus::Time;

/// Orders the events of a fixed set of sources, each with at most one event pending.
/// Of events at one instant, that of the lowest slot comes first. Times lie within 70 years.
///
/// With so few slots, a scan without branches beats a heap. The `Busy` ones are scanned for each
/// event, and the others only when one of them changes.
template <std::size_t Slots, std::size_t... Busy>
class EventKernel {
 public:
  /// The time and then the slot, so that one comparison orders by both.
  class Event {
   public:
    Event() = default;
    Event(Time time, std::size_t slot)
        : key_{static_cast<std::uint64_t>(time.count()) << kSlotBits | slot} {}

    [[nodiscard]] bool pending() const { return key_ < kIdle; }
    /// Of a pending event.
    [[nodiscard]] Time time() const { return Time{static_cast<Time::rep>(key_ >> kSlotBits)}; }
    [[nodiscard]] std::size_t slot() const { return key_ % (1U << kSlotBits); }

    friend bool operator==(Event, Event) = default;
    friend Event earlier(Event one, Event other) { return other.key_ < one.key_ ? other : one; }

   private:
    static constexpr unsigned kSlotBits = 3;
    static_assert(Slots <= 1U << kSlotBits);
    /// What `kNever` becomes.
    static constexpr std::uint64_t kIdle = ~std::uint64_t{0} << kSlotBits;

    std::uint64_t key_ = kIdle;
  };

  /// Replaces the slot's pending event. `kNever` cancels it.
  [[gnu::always_inline]] void schedule(std::size_t slot, Time time) {
    const Event event{time, slot};
    if (is_busy(slot)) {
      events_[slot] = event;
    } else if (std::exchange(events_[slot], event) != event) {
      scan_the_rest(std::make_index_sequence<Slots>{});
    }
  }

  [[nodiscard]] Event next() const {
    Event first = first_of_the_rest_;
    ((first = earlier(first, events_[Busy])), ...);
    return first;
  }

 private:
  static constexpr bool is_busy([[maybe_unused]] std::size_t slot) {
    return ((slot == Busy) || ...);
  }

  template <std::size_t... Slot>
  [[gnu::noinline]] void scan_the_rest(std::index_sequence<Slot...> /*all*/) {
    Event first;
    ((first = is_busy(Slot) ? first : earlier(first, events_[Slot])), ...);
    first_of_the_rest_ = first;
  }

  std::array<Event, Slots> events_{};
  Event first_of_the_rest_;
};

}  // namespace steertwin::sim
