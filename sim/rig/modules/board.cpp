#include "sim/rig/modules/board.hpp"

namespace steertwin::sim {

Board::Board(const Config& config)
    : clock_{config.drift_ppm, Time::zero()},
      start_us_{config.start_us},
      earliest_local_tick_{std::chrono::microseconds{config.phase_us}},
      earliest_clock_us_{config.start_us + config.phase_us} {
  plan(0);
}

void Board::cut_nap_short(Time time) {
  // Rounding may put the estimate a nanosecond out, so it errs early and then checks.
  const Time ahead = clock_.local_time(time) - earliest_local_tick_ - Time{4};
  plan(ahead < Time::zero() ? 0 : static_cast<std::uint32_t>(ahead / kTick) + 1);
  if (next_tick_ < time) {
    plan(skipped_ticks_ + 1);
  }
}

}  // namespace steertwin::sim
