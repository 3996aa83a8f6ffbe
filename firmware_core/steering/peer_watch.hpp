#pragma once

#include <array>

#include "firmware_core/kit/kit_frame.hpp"
#include "firmware_core/pedals/pedal_arbiter.hpp"
#include "firmware_core/pedals/pedal_codec.hpp"

namespace steertwin::firmware {

/// Listens to the brake, throttle and shifter, whose chime the steering module sounds for them.
class PeerWatch {
 public:
  enum class Dropout { none, driver_override, other };

  /// Says whether this frame shows a peer letting go unasked, and why. It needs the ULC's too.
  Dropout observe(const KitFrame& frame, Microseconds time_us);

  /// Call now and then, so that the clock's wrap revives nothing.
  void update(Microseconds now_us) {
    pedals_[0].arbiter.update(now_us);
    pedals_[1].arbiter.update(now_us);
  }

  [[nodiscard]] const PeerFlags& flags() const { return flags_; }

 private:
  struct Pedal {
    PedalArbiter arbiter;
    bool commanded = false;
    /// An EN = 0 has come since the last report, even if a later command took it back.
    bool released = false;
    bool enabled = false;
  };

  std::array<Pedal, 2> pedals_;
  PeerFlags flags_;
};

}  // namespace steertwin::firmware
