#pragma once

#include <array>
#include <cassert>
#include <span>

#include "bus/frame.hpp"
#include "firmware_core/hardware.hpp"
#include "sim/kernel/node_clock.hpp"

namespace steertwin::sim {

[[nodiscard]] inline firmware::CanFrame to_firmware_frame(const bus::Frame& frame) {
  return {.id = frame.id,
          .extended = frame.extended,
          .remote = frame.remote,
          .dlc = frame.dlc,
          .payload = frame.payload};
}

[[nodiscard]] inline bus::Frame to_bus_frame(const firmware::CanFrame& frame) {
  bus::Frame result{
      .id = frame.id, .extended = frame.extended, .remote = frame.remote, .dlc = frame.dlc};
  result.payload = frame.payload & bus::payload_mask(result.size());
  return result;
}

/// The hardware that any module has: a crystal, a tick timer and a CAN controller.
class Board {
 public:
  struct Config {
    double drift_ppm = 0;
    /// Of the first tick.
    std::uint16_t phase_us = 0;
    /// What the 32-bit clock reads at the start of the run.
    std::uint32_t start_us = 0;
    int adc_bits = 12;
    /// It leaves out the ticks that the firmware can do without, and the invariants skim
    /// those that bring no news. That changes no result.
    bool naps = true;
  };

  explicit Board(const Config& config);

  [[nodiscard]] Time next_tick() const { return next_tick_; }
  /// Those between the last tick and the next.
  [[nodiscard]] std::uint32_t skipped_ticks() const { return skipped_ticks_; }
  /// What the clock reads at the next tick.
  [[nodiscard]] firmware::Microseconds tick_clock_us() const {
    return earliest_clock_us_ + 1000 * skipped_ticks_;
  }
  [[nodiscard]] firmware::Microseconds clock_us(Time time) const {
    const auto elapsed = std::chrono::floor<std::chrono::microseconds>(clock_.local_time(time));
    return start_us_ + static_cast<firmware::Microseconds>(elapsed.count());
  }

  const firmware::CanFrame& receive(const bus::TimedFrame& timed) {
    assert(received_count_ < received_.size());
    firmware::ReceivedFrame& received = received_[received_count_++];
    received.frame = to_firmware_frame(timed.frame);
    received.time_us = clock_us(timed.time);
    return received.frame;
  }
  /// It must tick soon, or lose frames. The wire can carry at most 11 between ticks.
  [[nodiscard]] bool nearly_full() const { return received_count_ + 12 >= received_.size(); }
  [[nodiscard]] std::span<const firmware::ReceivedFrame> received() const {
    return {received_.data(), received_count_};
  }

  void forget_received() { received_count_ = 0; }

  /// Moves on, and leaves out the next `nap_ticks` unless it is woken.
  void finish_tick(std::uint32_t nap_ticks) {
    forget_received();
    earliest_local_tick_ += (skipped_ticks_ + 1) * kTick;
    earliest_clock_us_ += (skipped_ticks_ + 1) * 1000;
    plan(nap_ticks);
  }

  /// Makes sure that the first tick at or after `time` is not left out.
  void wake(Time time) {
    if (skipped_ticks_ > 0 && time < next_tick_) {
      cut_nap_short(time);
    }
  }

 private:
  static constexpr Time kTick = std::chrono::milliseconds{1};

  void cut_nap_short(Time time);
  void plan(std::uint32_t skipped_ticks) {
    skipped_ticks_ = skipped_ticks;
    next_tick_ = clock_.true_time(earliest_local_tick_ + skipped_ticks * kTick);
  }

  NodeClock clock_;
  firmware::Microseconds start_us_;
  /// The tick after the last one that ran.
  Time earliest_local_tick_;
  firmware::Microseconds earliest_clock_us_;
  std::uint32_t skipped_ticks_ = 0;
  Time next_tick_{};
  std::array<firmware::ReceivedFrame, 24> received_{};
  std::size_t received_count_ = 0;
};

}  // namespace steertwin::sim
