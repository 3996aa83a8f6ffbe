#pragma once

#include "firmware_core/hardware.hpp"

// What a board supplies to the main loop. See docs/porting.md.
namespace steertwin::mcu {

struct BoardSetup {
  unsigned adc_bits = 0;
  /// The acceptance filter.
  bool (*listens_to)(std::uint32_t id) = nullptr;
};

/// Starts the clock and the drivers, with the relay open.
void start_board(const BoardSetup& setup);

/// Returns at the next millisecond. Nothing that the result points to changes until the next call.
[[nodiscard]] firmware::ModuleInputs wait_for_tick();

/// Writes the DACs, then the relay and the other pins, and sends the frames.
void apply(const firmware::SteeringOutputs& outputs);

}  // namespace steertwin::mcu
