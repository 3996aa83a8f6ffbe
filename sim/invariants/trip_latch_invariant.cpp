#include "sim/invariants/trip_latch_invariant.hpp"

#include <fmt/format.h>

namespace steertwin::sim {

void TripLatchInvariant::judge_clearing(bus::Module module, Time last_tripped, Time now) {
  verdict_.require(last_pressed_ >= last_tripped - network_delay_, now, [&] {
    return fmt::format("the {} module cleared its trip, though OK was not pressed",
                       bus::name_of(module));
  });
}

}  // namespace steertwin::sim
