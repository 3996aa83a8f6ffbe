#pragma once

#include <algorithm>
#include <chrono>

#include "bus/time.hpp"
#include "bus/wire.hpp"
#include "spec/conditions.hpp"

namespace steertwin::spec {

/// Before every stamp, yet near enough that a difference cannot overflow.
inline constexpr bus::Time kLongAgo = bus::Time::min() / 4;

/// A module notices a frame, or the end of a span, at its next tick.
inline constexpr bus::Time kTick = std::chrono::milliseconds{1};

/// By then a module has a sample of the car's network that was taken after a given moment.
inline constexpr bus::Time kVehicleLag = std::chrono::milliseconds{22};

/// Of the steering, brake, throttle and ULC reports.
inline constexpr bus::Time kReportPeriod = std::chrono::milliseconds{20};

/// A shift takes no longer, unless it waits for the car. This has slack for the car's network.
inline constexpr bus::Time kLongestShift = std::chrono::milliseconds{3100};

/// The bounds of an instant or a span that the frames do not show exactly. Both are included.
struct Window {
  bus::Time earliest{};
  bus::Time latest{};

  [[nodiscard]] constexpr Window widened(bus::Time slack) const {
    return {.earliest = earliest - slack, .latest = latest + slack};
  }
};

/// When the module built a report of `bytes` bytes whose frame ended at `end`.
constexpr Window build_window(bus::Time end, int bytes, const Tolerances& tolerances) {
  const bus::Time unstuffed_frame = (44 + 8 * bytes) * bus::kBitTime;
  return {.earliest = end - tolerances.bus_latency,
          .latest = end - std::min(unstuffed_frame, tolerances.bus_latency)};
}

/// How long `nominal` on the module's clock can be on the stamps' clock.
constexpr Window drifted(bus::Time nominal, const Tolerances& tolerances) {
  const double slowest = 1 - tolerances.clock_drift_ppm / 1e6;
  const Window exact{.earliest = bus::from_seconds(bus::to_seconds(nominal) * slowest),
                     .latest = bus::from_seconds(bus::to_seconds(nominal) / slowest)};
  return exact.widened(tolerances.stamp_error);
}

}  // namespace steertwin::spec
